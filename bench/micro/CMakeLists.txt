find_package(benchmark REQUIRED)

add_executable(ltlpath-bench backends.cpp kernels.cpp oracles.cpp time_windows.cpp timescales.cpp)
ltlpath_group_by_folder(ltlpath-bench)
target_link_libraries(ltlpath-bench PRIVATE ltlpath ltlpath_openmp_defaults fmt::fmt benchmark::benchmark_main)

add_executable(ltlpath-in-memory in_memory.cpp)
target_link_libraries(ltlpath-in-memory PRIVATE ltlpath fmt::fmt)
