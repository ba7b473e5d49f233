#pragma once

// Compiles a loop once per instruction set and picks one at load time, so the binary stays portable.
// The choice is made before ThreadSanitizer has started, and would crash under it.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define LATHE_VECTORIZED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define LATHE_VECTORIZED
#endif
