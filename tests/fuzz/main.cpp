#include <cstdint>

#include "tests/fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view input(reinterpret_cast<const char*>(data), size);
#ifdef FUZZ_FORMULAS
  ltlpath::test::fuzz_formula(input);
#elif defined(FUZZ_STAMPS)
  ltlpath::test::fuzz_stamps(input);
#else
  ltlpath::test::fuzz_reader(input);
#endif
  return 0;
}
