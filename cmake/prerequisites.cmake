# pip installs what Python needs, but not these. So name all that are missing at once.
set(missing "")
foreach(pair boost/version.hpp=libboost-dev CLI/CLI.hpp=libcli11-dev eigen3/Eigen/Core=libeigen3-dev
        expat.h=libexpat1-dev fast_float/fast_float.h=libfast-float-dev fmt/format.h=libfmt-dev
        hwy/highway.h=libhwy-dev isa-l/igzip_lib.h=libisal-dev lzma.h=liblzma-dev simdjson.h=libsimdjson-dev
        utf8proc.h=libutf8proc-dev zstd.h=libzstd-dev nlohmann/json.hpp=nlohmann-json3-dev)
  string(REPLACE "=" ";" pair ${pair})
  list(GET pair 0 header)
  list(GET pair 1 package)
  find_path(folder_of_${package} ${header})
  if(NOT folder_of_${package})
    string(APPEND missing " ${package}")
  endif()
endforeach()
find_package(PkgConfig QUIET)
if(NOT PKG_CONFIG_FOUND)
  string(APPEND missing " pkgconf")
endif()
find_package(Python QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_Development.Module_FOUND)
  string(APPEND missing " python3-dev")
endif()
if(missing)
  message(FATAL_ERROR "Building ltlpath needs system packages. On Debian or Ubuntu:\n"
                      "  sudo apt-get install${missing}\n"
                      "Elsewhere, install their equivalents, or use the wheel.")
endif()
