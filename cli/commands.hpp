// The subcommands, apart from the parsing of their flags. Each returns the exit status.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "checking/check.hpp"
#include "ltlpath/generate.hpp"

namespace ltlpath::cli {

inline constexpr int kSuccess = 0;
inline constexpr int kViolated = 1;
inline constexpr int kFailure = 2;

/// The processes that run the command together. The default is this one alone.
struct Cluster {
  std::size_t rank = 0;
  std::size_t ranks = 1;
  std::function<void()> barrier = [] {};
  /// Called before a failure is reported.
  std::function<void()> before_error = [] {};
  /// A backend that all ranks run together, in place of bitset.
  decltype(Backend::prepare) prepare = {};
  /// The messages and bytes that its last evaluation sent.
  std::function<std::pair<std::uint64_t, std::uint64_t>()> traffic = {};
};

int run(int argc, char** argv, const Cluster& cluster);

/// -f and -F, in the order given.
struct FormulaArguments {
  struct Item {
    std::string value;
    bool is_file;
  };
  std::vector<Item> items;
  Syntax syntax = Syntax::Default;

  /// Throws Error if there is none.
  [[nodiscard]] Formula load() const;
};

enum class Format : std::uint8_t { Text, Json, Bits };

struct CheckArguments {
  FormulaArguments formulas;
  std::vector<std::string> traces;
  ReadOptions reading;
  std::string backend = "bitset";
  Options options;
  At at = At::First;
  Format format = Format::Text;
  bool stats = false;
  bool explain = false;
};
int check(const CheckArguments& arguments, const Cluster& cluster);
/// Uses the formulas, the one trace, the reading, the options and the format.
int compare(const CheckArguments& arguments);
/// Uses the formulas, if any, the one trace and the reading.
int convert(const CheckArguments& arguments, const std::string& output);

int gen_formula(const FormulaRecipe& recipe);
int gen_trace(const TraceRecipe& recipe, const std::string& output);

struct DrawArguments {
  std::string what;
  FormulaArguments formulas;
  std::size_t length = 5;
  std::string left;
  std::string right;
  std::string trace;
};
int draw(const DrawArguments& arguments);

struct ExperimentArguments {
  std::string name;
  std::string profile = "quick";
  std::string directory = "out/results";
};
int experiment(const ExperimentArguments& arguments, const Cluster& cluster);
int plot(std::vector<std::string> directories);
int info();

}  // namespace ltlpath::cli
