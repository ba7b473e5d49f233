find_package(Catch2 2.13 REQUIRED)
include(Catch)

# Outside plugins, most of them wrong on purpose.
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/fixtures fixtures/*/*.cpp)
foreach(file IN LISTS files)
  cmake_path(GET file PARENT_PATH kind)
  cmake_path(GET file STEM name)
  add_library(fixture-${kind}-${name} MODULE fixtures/${file})
  target_link_libraries(fixture-${kind}-${name} PRIVATE lathe::lathe)
  set_target_properties(fixture-${kind}-${name} PROPERTIES
    CXX_VISIBILITY_PRESET hidden PREFIX "" OUTPUT_NAME ${name}
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/plugins/${kind})
  list(APPEND fixtures fixture-${kind}-${name})
endforeach()

# The time goes into the kernel, and optimizing Catch2's macros is slow.
add_compile_options(-O0)

add_library(lathe-test-support SHARED support/main.cpp support/support.cpp fuzz/targets.cpp)
target_include_directories(lathe-test-support PUBLIC . support)
target_compile_definitions(lathe-test-support PUBLIC
  LATHE_SOURCE="${PROJECT_SOURCE_DIR}"
  LATHE_PROGRAM="$<TARGET_FILE:lathe-program>"
  LATHE_FIXTURES="${CMAKE_CURRENT_BINARY_DIR}/plugins")
target_link_libraries(lathe-test-support PUBLIC lathe-kernel Catch2::Catch2 nlohmann_json::nlohmann_json)
add_dependencies(lathe-test-support lathe-program ${fixtures})

# Each folder with tests is a subject: one program lathe-test-<subject>, and one label for CTest.
file(GLOB subjects CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM subjects REPLACE "/.*" "")
list(REMOVE_DUPLICATES subjects)
foreach(subject IN LISTS subjects)
  set(target lathe-test-${subject})
  file(GLOB sources CONFIGURE_DEPENDS ${subject}/*_test.cpp)
  add_executable(${target} ${sources})
  target_link_libraries(${target} PRIVATE lathe-test-support)
  lathe_batch_by_folder(${target})
  if(first_subject)
    lathe_reuse_precompiled(${target} ${first_subject})
  else()
    set(first_subject ${target})
    lathe_precompile(${target} <catch2/catch.hpp> <fmt/core.h> <random>)
  endif()
  catch_discover_tests(${target} PROPERTIES LABELS ${subject})
endforeach()
target_link_libraries(lathe-test-embed PRIVATE teuchos)
add_subdirectory(fuzz)

# SciPy, xarray and VTK read the files back. Debian's packages of them serve only its own Python.
find_program(LATHE_PYTHON python3 HINTS /usr/bin REQUIRED)
function(lathe_add_python_test name subject script)
  add_test(NAME ${name} COMMAND ${LATHE_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${subject}/${script} ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS ${subject})
endfunction()
foreach(format IN ITEMS MatrixMarket Netcdf Stored Vtk)
  lathe_add_python_test("${format} files open in an independent reader"
    io readers_test.py $<TARGET_FILE:lathe-program> ${format})
endforeach()
lathe_add_python_test("Pages draw in Chromium" plugins pages_test.py $<TARGET_FILE:lathe-program>)
foreach(part IN ITEMS Scaffolds Examples Documents Package)
  lathe_add_python_test("${part} of an installed lathe" sdk installed_test.py ${PROJECT_BINARY_DIR} ${part})
endforeach()
lathe_add_python_test("The commands and links of the manual work" docs manual_test.py ${PROJECT_BINARY_DIR})
