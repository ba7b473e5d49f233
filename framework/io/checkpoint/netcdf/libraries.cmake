pkg_check_modules(NETCDF REQUIRED IMPORTED_TARGET netcdf)
# HDF5 needs zlib, so it comes with netCDF.
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
target_link_libraries(lathe-module-netcdf PRIVATE PkgConfig::NETCDF PkgConfig::ZLIB)
target_compile_definitions(lathe-module-netcdf PRIVATE LATHE_VERSION="${PROJECT_VERSION}")
