# The readers share one entry point, which detects the format; each has a folder of seeds.
foreach(name formula reader stamps)
  add_executable(fuzz-${name} main.cpp targets.cpp)
  target_link_libraries(fuzz-${name} PRIVATE ltlpath fmt::fmt)
  target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
endforeach()
target_compile_definitions(fuzz-formula PRIVATE FUZZ_FORMULAS)
target_compile_definitions(fuzz-stamps PRIVATE FUZZ_STAMPS)
