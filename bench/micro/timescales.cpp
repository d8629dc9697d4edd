// timescales/PROPERTY/BACKEND, if LTLPATH_TIMESCALES names a folder with cases.tsv and the traces.
#include <fmt/format.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "bench/micro/common.hpp"

namespace ltlpath::bench {
namespace {

void run_property(benchmark::State& state, const std::string& text, const std::string& path,
                  std::size_t first_false, const std::string& backend) {
  static std::map<std::string, Trace> loaded;
  const Formula formula = parse_formula(text);
  if (!loaded.contains(path)) loaded.emplace(path, load_trace(path, formula));
  const Bits expected = second_opinion(formula, loaded.at(path), backend);
  if (expected.first_false() != first_false)
    return state.SkipWithError("the first failure is wrong");
  time_backend(state, formula, loaded.at(path), backend, 1, expected);
}

const bool kHasTimescales = [] {
  const char* folder = std::getenv("LTLPATH_TIMESCALES");
  if (folder == nullptr) return false;
  std::ifstream cases(fmt::format("{}/cases.tsv", folder));
  std::string line;
  std::getline(cases, line);
  while (std::getline(cases, line)) {
    std::istringstream fields(line);
    std::string name;
    std::string text;
    std::size_t rows = 0;
    std::size_t first_false = 0;
    std::getline(std::getline(fields, name, '\t'), text, '\t') >> rows >> first_false;
    const std::string path = fmt::format("{}/{}.csv.xz", folder, name);
    for (const char* backend : {"scan", "bitset"}) {
      add_benchmark(fmt::format("timescales/{}/{}", name, backend), [=](benchmark::State& state) {
        run_property(state, text, path, first_false, backend);
      });
    }
  }
  return true;
}();

}  // namespace
}  // namespace ltlpath::bench
