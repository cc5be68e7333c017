# A project that fetches curvealg:  cmake -S . -B build -DCURVEALG_URL=<its git URL> && cmake --build build
cmake_minimum_required(VERSION 3.18)
project(folium C)

set(CURVEALG_URL "" CACHE STRING "The git URL of curvealg")
set(CURVEALG_TAG HEAD CACHE STRING "A tag or commit to pin")

include(FetchContent)
FetchContent_Declare(curvealg GIT_REPOSITORY "${CURVEALG_URL}" GIT_TAG "${CURVEALG_TAG}")
FetchContent_MakeAvailable(curvealg)

find_path(MPFR_INCLUDE mpfr.h REQUIRED)
find_library(MPFR mpfr REQUIRED)
find_library(GMP gmp REQUIRED)
add_library(curvealg INTERFACE)
target_include_directories(curvealg INTERFACE "${curvealg_SOURCE_DIR}" "${MPFR_INCLUDE}")
target_link_libraries(curvealg INTERFACE "${MPFR}" "${GMP}" m)

add_executable(folium "${curvealg_SOURCE_DIR}/examples/topology.c") # your sources go here
target_link_libraries(folium PRIVATE curvealg)
