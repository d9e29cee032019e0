/* Closes what code.h opens. */

#ifdef __cplusplus
}
#endif
#ifdef GNU_C
#pragma GCC diagnostic pop
#elif defined(MSVC)
#pragma warning(pop)
#endif
