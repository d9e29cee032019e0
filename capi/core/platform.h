/* What the compiler and the machine offer. The rest is C99 that is also C++11. */

#ifndef CRC32C_FFI_PLATFORM_H
#define CRC32C_FFI_PLATFORM_H

#if defined(__GNUC__) || defined(__clang__)
#define GNU_C
#define UNUSED __attribute__((__unused__))
#define COPY __builtin_memcpy /* which is no call, even in a freestanding program */
#else
#define UNUSED
#define COPY memcpy
#endif

#if defined(_MSC_VER) && !defined(GNU_C)
#define MSVC
#endif

/* Linux and FreeBSD tell a program what the processor has through <sys/auxv.h>, which uClibc lacks. */
#if (defined(__linux__) || defined(__FreeBSD__)) && defined(__has_include)
#if __has_include(<sys/auxv.h>)
#define HAS_AUXV
#endif
#elif defined(__linux__) || defined(__FreeBSD__)
#define HAS_AUXV
#endif

/* The kernels are IN_AMD64, IN_ARM64 or IN_C. In a bare go build, Go has chosen. */
#if defined(CRC32C_FFI_NO_ASSEMBLY) || !defined(GNU_C) ||                                                    \
    !(defined(__ELF__) || defined(__APPLE__) || defined(_WIN32))
#define IN_C
#elif !defined(__SSE2__) && !defined(__ARM_NEON) && !defined(BARE) /* the flags may forbid vectors */
#define IN_C
#elif defined(__x86_64__) && __SIZEOF_POINTER__ == 8 && !defined(__arm64ec__)
#define IN_AMD64
#elif defined(__aarch64__) && __SIZEOF_POINTER__ == 8 && !defined(__AARCH64EB__) &&                          \
    (defined(HAS_AUXV) || !defined(__ELF__)) /* where its features can be read */
#define IN_ARM64
#else
#define IN_C
#endif

#if defined(__unix__) || defined(__APPLE__) || defined(_WIN32)
#define HAS_SHARED_LIBRARIES
#endif

#if defined(GNU_C) && !defined(_WIN32) && !defined(__CYGWIN__)
#define INTERNAL __attribute__((__visibility__("hidden")))
#else
#define INTERNAL
#endif

/* On 32-bit x86 a caller may have aligned the stack only to 4 bytes, where SSE needs 16. */
#if defined(GNU_C) && defined(__i386__)
#define ALIGNS_STACK __attribute__((__force_align_arg_pointer__))
#else
#define ALIGNS_STACK
#endif

/* What each exported function is defined with. For Linux, Clang would still take the arguments to be
 * aligned, and copy them with SSE. Without SSE it refuses a fortified memcpy, so these functions use COPY. */
#if defined(__SSE__) && defined(__i386__) && defined(__clang__) && defined(__linux__) && !defined(__ANDROID__)
#define ENTRY ALIGNS_STACK __attribute__((__target__("no-sse")))
#elif defined(__SSE__)
#define ENTRY ALIGNS_STACK
#else
#define ENTRY
#endif

/* One that straddles a cache line costs a short call up to a fifth. Without assembly, a device may be small.
 * With it, such a function has nothing on its stack to protect, and so need not read a thread-local canary. */
#ifdef __has_attribute
#define HAS_ATTRIBUTE(name) __has_attribute(name)
#else
#define HAS_ATTRIBUTE(name) 0
#endif
#ifdef IN_C
#define HOT_ENTRY ENTRY
#elif HAS_ATTRIBUTE(__no_stack_protector__)
#define HOT_ENTRY __attribute__((__aligned__(64), __no_stack_protector__))
#else
#define HOT_ENTRY __attribute__((__aligned__(64)))
#endif

/* With -fdata-sections, GCC for Windows would write a variable's zeros into the program's file. */
#if defined(__GNUC__) && !defined(__clang__) && (defined(_WIN32) || defined(__CYGWIN__))
#define IN_BSS __attribute__((__section__(".bss")))
#else
#define IN_BSS
#endif

/* Variables that threads share are SHARED, and ACQUIRE and RELEASE order what lies around them;
 * on machines without atomics, only together with a FENCE. If not even that is to be had, they are
 * not ORDERED: each store to one is still whole, but says nothing of earlier stores.
 *
 * PEEK and POKE are for a model's tables, which one thread may still be deriving when another
 * has finished and reads them. They are plain loads and stores that are no data race. */
#if defined(GNU_C) && (__GCC_ATOMIC_POINTER_LOCK_FREE == 2 || __CLANG_ATOMIC_POINTER_LOCK_FREE == 2)
#define SHARED(type) type
#define ACQUIRE(variable) __atomic_load_n(&(variable), __ATOMIC_ACQUIRE)
#define RELEASE(variable, value) __atomic_store_n(&(variable), value, __ATOMIC_RELEASE)
#define PEEK(type, at) __atomic_load_n((const type *)(at), __ATOMIC_RELAXED)
#define POKE(type, at, value) __atomic_store_n((type *)(at), (type)(value), __ATOMIC_RELAXED)
#define FENCE() ((void)0)
#else
#define ACQUIRE(variable) (variable)
#define RELEASE(variable, value) ((variable) = (value))
#define PEEK(type, at) (*(const volatile type *)(at))
#define POKE(type, at, value) (*(volatile type *)(at) = (type)(value))
#define SHARED(type) type volatile
#if defined(GNU_C) && defined(__ARM_ARCH) && __ARM_ARCH < 6 &&                                               \
    !defined(__linux__) /* one core, and no fence */
#define FENCE() __atomic_signal_fence(__ATOMIC_SEQ_CST)
#elif defined(GNU_C) && defined(__thumb__) && __ARM_ARCH == 6 && defined(__ARM_ARCH_ISA_ARM) &&              \
    !defined(__linux__)
/* ARMv6 has a fence, but not in Thumb code. */
UNUSED __attribute__((__target__("arm"), __noinline__)) static void crc32c_ffi_fence(void) {
    __asm__ volatile("mcr p15, 0, %0, c7, c10, 5" : : "r"(0) : "memory");
}
#define FENCE() crc32c_ffi_fence()
#elif defined(GNU_C)
#define FENCE() __atomic_thread_fence(__ATOMIC_SEQ_CST)
#elif defined(_M_ARM64) || defined(_M_ARM64EC) || defined(_M_ARM) /* MSVC */
#include <intrin.h>
#define FENCE() __dmb(0xb) /* among all cores: the inner shareable domain */
#elif defined(_M_X64) || defined(_M_IX86) || defined(__x86_64__) || defined(__i386__)
#define FENCE() ((void)0) /* x86 keeps loads in order, and stores, and so does volatile */
#elif defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L && !defined(__STDC_NO_ATOMICS__)
#include <stdatomic.h>
#define FENCE() atomic_thread_fence(memory_order_seq_cst)
#endif
#endif

#ifdef __has_feature
#define HAS_FEATURE(name) __has_feature(name)
#else
#define HAS_FEATURE(name) 0
#endif

/* An atomic load slows slice8 by up to a third: on x86 it is not made a part of the XOR, and for 32-bit Arm and
 * s390x GCC gives it no indexed address. A plain load of an aligned word is as atomic there. */
#if !defined(IN_C) || !defined(GNU_C) || defined(__SANITIZE_THREAD__) || HAS_FEATURE(thread_sanitizer)
#elif defined(__i386__) || defined(__x86_64__) ||                                                            \
    (!defined(__clang__) && (defined(__arm__) || defined(__s390__)))
#undef PEEK
#define PEEK(type, at) __extension__({ type value_; __builtin_memcpy(&value_, __builtin_assume_aligned(at, sizeof value_), sizeof value_); value_; })
#endif

#ifdef FENCE
#define ORDERED 1
#else
#define FENCE() ((void)0)
#define ORDERED 0
#endif

#endif
