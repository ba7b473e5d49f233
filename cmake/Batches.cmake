# Most of the compiler's time would go into parsing the standard headers and instantiating their templates, once for each
# source. These functions have that done far less often. LATHE_BATCH=OFF turns them off, which shows a missing
# include.

# Compiles the sources of each folder as one unit, so their file-local names must differ. A change to one source then
# costs the time of its folder. A source with options of its own is compiled alone.
function(lathe_batch_by_folder target)
  if(NOT LATHE_BATCH)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE relative)
    cmake_path(GET relative PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER "in/${folder}" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

# Precompiles the standard headers that most sources need, and any further ones that are given. None of lathe's own
# belongs here, or a change to it would rebuild everything.
function(lathe_precompile target)
  if(LATHE_BATCH)
    target_precompile_headers(${target} PRIVATE
      <algorithm> <array> <cmath> <complex> <deque> <filesystem> <functional> <map> <memory> <mutex> <numbers> <numeric>
      <optional> <set> <span> <string> <unordered_map> <utility> <variant> <vector> ${ARGN})
  endif()
endfunction()

# Gives a target the precompiled headers of another, which must have the same options.
function(lathe_reuse_precompiled target owner)
  if(LATHE_BATCH)
    target_precompile_headers(${target} REUSE_FROM ${owner})
  endif()
endfunction()
