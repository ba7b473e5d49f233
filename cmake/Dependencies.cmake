find_package(PkgConfig REQUIRED)
pkg_check_modules(OPENBLAS REQUIRED IMPORTED_TARGET openblas)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
pkg_check_modules(ARPACK REQUIRED IMPORTED_TARGET arpack)
find_path(LAPACK_HEADER_DIR lapack.h REQUIRED)
find_library(LIBMVEC mvec)

find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(spdlog REQUIRED)
find_package(yaml-cpp REQUIRED)

# Only this package: a bare find_package(Trilinos) would change the compiler settings.
find_package(TeuchosParameterList REQUIRED)
add_library(teuchos INTERFACE)
target_include_directories(teuchos SYSTEM INTERFACE
  ${TeuchosParameterList_INCLUDE_DIRS} ${TeuchosParameterList_TPL_INCLUDE_DIRS})
target_link_libraries(teuchos INTERFACE trilinos_teuchosparameterlist trilinos_teuchoscore)
