/* What the compiler and the machine offer. The rest is C99 that is also C++11. */

#ifndef CRC32C_FFI_PLATFORM_H
#define CRC32C_FFI_PLATFORM_H

#if defined(__GNUC__) || defined(__clang__)
#define GNU_C
#define UNUSED __attribute__((__unused__))
#else
#define UNUSED
#endif

/* The kernels are IN_AMD64, IN_ARM64 or IN_C. */
#if defined(CRC32C_FFI_NO_ASSEMBLY) || !defined(GNU_C) ||                                                    \
    !(defined(__ELF__) || defined(__APPLE__) || defined(_WIN32))
#define IN_C
#elif defined(__x86_64__) && __SIZEOF_POINTER__ == 8 && !defined(__arm64ec__)
#define IN_AMD64
#elif defined(__aarch64__) && __SIZEOF_POINTER__ == 8 && !defined(__AARCH64EB__) &&                          \
    (defined(__linux__) || defined(__FreeBSD__) || !defined(__ELF__)) /* where its features can be read */
#define IN_ARM64
#else
#define IN_C
#endif

#if defined(GNU_C) && !defined(_WIN32) && !defined(__CYGWIN__)
#define INTERNAL __attribute__((__visibility__("hidden")))
#else
#define INTERNAL
#endif

/* Variables that threads share. Without atomics they are not ORDERED: each store to one is
 * still whole, but says nothing of earlier stores. */
#ifdef GNU_C
#define SHARED(type) type
#define ACQUIRE(variable) __atomic_load_n(&(variable), __ATOMIC_ACQUIRE)
#define RELEASE(variable, value) __atomic_store_n(&(variable), value, __ATOMIC_RELEASE)
#define ORDERED 1
#else
#define ACQUIRE(variable) (variable)
#define RELEASE(variable, value) ((variable) = (value))
#if defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L && !defined(__STDC_NO_ATOMICS__)
#define SHARED(type) _Atomic(type)
#define ORDERED 1
#elif (defined(_M_X64) || defined(_M_IX86)) && !defined(_M_ARM64EC) && !defined(_ISO_VOLATILE) /* MSVC */
#define SHARED(type) type volatile
#define ORDERED 1
#else
#define SHARED(type) type volatile
#define ORDERED 0
#endif
#endif

#endif
