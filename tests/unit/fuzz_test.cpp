// Replays the fuzzers' seeds and findings, and seeded mutations of them.
#include <filesystem>
#include <fstream>

#include "generators/random.hpp"
#include "lib/simd/targets.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/unit/support.hpp"

namespace ltlpath::test {
namespace {

class Fuzz : public testing::TestWithParam<std::string> {
 protected:
  static std::map<std::string, std::string> inputs() {
    std::map<std::string, std::string> all;
    for (const auto& entry :
         std::filesystem::directory_iterator(LTLPATH_TESTS_DIR "/fuzz/inputs/" + GetParam())) {
      std::ostringstream bytes;
      bytes << std::ifstream(entry.path()).rdbuf();
      all[entry.path().filename()] = bytes.str();
    }
    EXPECT_FALSE(all.empty());
    return all;
  }

  static void run(const std::string& input) {
    (GetParam() == "formula"  ? fuzz_formula
     : GetParam() == "stamps" ? fuzz_stamps
                              : fuzz_reader)(input);
  }
};

INSTANTIATE_TEST_SUITE_P(Target, Fuzz,
                         testing::Values("formula", "csv", "json", "vcd", "packed", "compressed",
                                         "stamps", "xes"),
                         [](const auto& info) { return info.param; });

TEST_P(Fuzz, StoredInputsPassOnEveryInstructionSet) {
  for (const std::string& set : simd::available()) {
    simd::force(set);
    for (const auto& [name, input] : inputs()) EXPECT_NO_THROW(run(input)) << name << " on " << set;
  }
}

TEST_P(Fuzz, MutatedInputsPass) {
  Random random(1);
  for (const auto& [name, original] : inputs()) {
    for (int i = 0; i < 150; ++i) {
      std::string input = original;
      input[0] = static_cast<char>(random.below(256));
      const std::size_t at = random.below(input.size());
      const std::string piece = original.substr(random.below(original.size()), 3);
      input.replace(at, random.below(3), piece.substr(0, random.below(4)));
      ASSERT_NO_THROW(run(input)) << name << " as " << input;
    }
  }
}

}  // namespace
}  // namespace ltlpath::test
