// The subcommands, apart from the parsing of their flags. Each returns the exit status.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "lib/input/read.hpp"
#include "ltlpath/generate.hpp"
#include "ltlpath/verdicts.hpp"

namespace ltlpath::cli {

inline constexpr int kSuccess = 0;
inline constexpr int kViolated = 1;
inline constexpr int kFailure = 2;
inline constexpr int kUndecided = 3;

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
  /// Gives all ranks the value of rank 0.
  std::function<bool(bool)> agree = {};
  /// To rank 0, and there from a rank. Messages keep their order.
  std::function<void(std::string_view)> send = {};
  std::function<std::string(std::size_t rank)> receive = {};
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

enum class Format : std::uint8_t { Text, Json, Bits, Summary, Csv };

struct CheckArguments {
  FormulaArguments formulas;
  std::vector<std::string> traces;
  ReadOptions reading;
  CheckOptions check;
  Format format = Format::Text;
  bool stats = false;
  bool explain = false;
  bool violations = false;
  std::string picture;  ///< A path, or empty.
};
int check(const CheckArguments& arguments, const Cluster& cluster);

struct MonitorArguments {
  bool follow = false;
  bool fail_fast = false;
};
int monitor(CheckArguments arguments, const MonitorArguments& own);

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
/// For --plot: before any work, and with what picture_of() gives.
void refuse_bad_picture(const CheckArguments& arguments);
void draw_picture(const std::string& picture, const std::string& path);
int info();

}  // namespace ltlpath::cli
