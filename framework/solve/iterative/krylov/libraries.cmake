# Teuchos calls MPI, though a serial run never starts it.
pkg_check_modules(OPENMPI REQUIRED IMPORTED_TARGET ompi-c)
target_compile_definitions(${target} PRIVATE OMPI_SKIP_MPICXX)
target_link_libraries(${target} PRIVATE
  teuchos trilinos_belos trilinos_teuchoscomm trilinos_teuchosnumerics PkgConfig::OPENBLAS PkgConfig::OPENMPI)
# The work is in BLAS and in a few plain loops. Optimizing the rest of Belos fully would double the time to compile it.
target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:-O1;-ftree-vectorize>")
