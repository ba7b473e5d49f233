# Each of these folders wraps a heavy library, and is built apart from the kernel.
set(module_folders solve/iterative/krylov io/checkpoint/netcdf runtime/ranks/epetra)

# Adds whole folders to a target. Their headers are reached as "lathe/<folder>/...", through links in the include
# folder of that target.
function(lathe_add_layers target)
  set(includes ${PROJECT_BINARY_DIR}/include/${target})
  file(MAKE_DIRECTORY ${includes}/lathe)
  list(JOIN module_folders "|" in_modules)
  foreach(folder IN LISTS ARGN)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${folder} ${includes}/lathe/${folder} SYMBOLIC)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "^(${in_modules})/")
    target_sources(${target} PRIVATE ${sources})
  endforeach()
  target_include_directories(${target} PUBLIC ${includes})
  target_compile_options(${target} PRIVATE -fopenmp-simd -fno-math-errno -ffp-contract=fast -fno-semantic-interposition)
  lathe_batch_by_folder(${target})
endfunction()

add_library(lathe SHARED)
lathe_add_layers(lathe numerics expression interfaces)
target_include_directories(lathe PRIVATE ${LAPACK_HEADER_DIR})
target_link_libraries(lathe PRIVATE PkgConfig::OPENBLAS PkgConfig::FFTW Boost::headers Threads::Threads)
# A formula must round as it is typed, so that what cancels exactly still does.
set_source_files_properties(expression/kernels.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
# Each row of a substitution waits for the last, and shuffles would lengthen that wait.
set_source_files_properties(numerics/band_substitution.cpp PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
if(LIBMVEC AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  target_compile_definitions(lathe PRIVATE LATHE_HAS_LIBMVEC)
  target_link_libraries(lathe PRIVATE ${LIBMVEC})
endif()

# What a plugin, or a program that embeds lathe, may include. Our plugins see nothing else either.
set(public_headers
  numerics/array numerics/chebyshev numerics/error numerics/factorization numerics/fft numerics/interpolation
  numerics/jacobi numerics/matrix
  expression/evaluator expression/expression
  interfaces/basis interfaces/boundary_condition interfaces/chebyshev_basis interfaces/collocation
  interfaces/constraints interfaces/mapping interfaces/model interfaces/multistep interfaces/nodal_space
  interfaces/plugin interfaces/profile interfaces/result interfaces/runge_kutta interfaces/time_integrator
  interfaces/writer
  embed/embed)
set(public ${PROJECT_BINARY_DIR}/include/lathe-public)
foreach(header IN LISTS public_headers)
  cmake_path(GET header PARENT_PATH folder)
  file(MAKE_DIRECTORY ${public}/lathe/${folder})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${header}.hpp ${public}/lathe/${header}.hpp SYMBOLIC)
  install(FILES ${header}.hpp DESTINATION include/lathe/${folder})
endforeach()
add_library(lathe-public INTERFACE)
add_library(lathe::lathe ALIAS lathe-public)
target_include_directories(lathe-public INTERFACE ${public})
target_link_libraries(lathe-public INTERFACE $<LINK_ONLY:lathe>)

add_library(lathe-kernel SHARED)
lathe_add_layers(lathe-kernel
  runtime deck symbolic geometry problem discrete solve measure diagnostics io analysis study conformance embed)
lathe_precompile(lathe-kernel <fmt/core.h>)
target_include_directories(lathe-kernel PRIVATE ${LAPACK_HEADER_DIR})
target_compile_definitions(lathe-kernel PRIVATE BOOST_DLL_USE_STD_FS)
target_link_libraries(lathe-kernel PUBLIC lathe fmt::fmt
  PRIVATE teuchos yaml-cpp pugixml::pugixml spdlog::spdlog nlohmann_json::nlohmann_json Boost::headers
  PkgConfig::ARPACK PkgConfig::OPENBLAS ${CMAKE_DL_LIBS})

set_target_properties(lathe lathe-kernel PROPERTIES INSTALL_RPATH $ORIGIN)
install(TARGETS lathe lathe-kernel DESTINATION lib)

# A module's libraries.cmake links its library. It sees the kernel's headers, but links only the public library.
add_custom_target(lathe-modules)
foreach(folder IN LISTS module_folders)
  cmake_path(GET folder FILENAME name)
  set(target lathe-module-${name})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${target} MODULE ${sources})
  target_include_directories(${target} PRIVATE ${PROJECT_BINARY_DIR}/include/lathe-kernel)
  target_link_libraries(${target} PRIVATE lathe)
  target_link_options(${target} PRIVATE LINKER:--no-undefined)
  set_target_properties(${target} PROPERTIES
    PREFIX ""
    OUTPUT_NAME ${name}
    CXX_VISIBILITY_PRESET hidden
    INSTALL_RPATH $ORIGIN/..
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/lathe-modules)
  include(${folder}/libraries.cmake)
  install(TARGETS ${target} DESTINATION lib/lathe-modules)
  add_dependencies(lathe-modules ${target})
endforeach()

configure_file(defaults.yaml ${PROJECT_BINARY_DIR}/share/lathe/defaults.yaml COPYONLY)
install(FILES defaults.yaml DESTINATION share/lathe)

if(LATHE_FUZZED_SOURCES)
  set_property(SOURCE ${LATHE_FUZZED_SOURCES} APPEND PROPERTY COMPILE_OPTIONS -fsanitize=fuzzer-no-link)
endif()
