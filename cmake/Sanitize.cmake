set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -D_GLIBCXX_ASSERTIONS")
add_compile_options(${sanitizers} -fno-omit-frame-pointer)
add_link_options(${sanitizers})

if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  # The libraries and the plugins must share one runtime. The checks of types and function pointers cannot see
  # through the plugins' hidden symbols.
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so
    OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
  cmake_path(GET runtime PARENT_PATH runtime_folder)
  add_compile_options(-fno-sanitize=vptr,function -Wno-pass-failed)
  add_link_options(-shared-libsan LINKER:-rpath,${runtime_folder})

  file(GLOB_RECURSE readers framework/expression/*.cpp framework/deck/*.cpp framework/symbolic/*.cpp
    framework/geometry/*.cpp framework/problem/*.cpp)
  set(LATHE_FUZZED_SOURCES ${readers})
  set(LATHE_BATCH OFF)  # only these sources get the fuzzer's option
endif()
