file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(lathe-benchmarks ${sources})
target_include_directories(lathe-benchmarks PRIVATE ${LAPACK_HEADER_DIR})
target_compile_definitions(lathe-benchmarks PRIVATE
  LATHE_SOURCE="${PROJECT_SOURCE_DIR}" LATHE_PROGRAM="$<TARGET_FILE:lathe-program>")
target_link_libraries(lathe-benchmarks PRIVATE
  lathe-kernel PkgConfig::OPENBLAS PkgConfig::FFTW  nlohmann_json::nlohmann_json)
lathe_batch_by_folder(lathe-benchmarks)
add_dependencies(lathe-benchmarks lathe-program)
