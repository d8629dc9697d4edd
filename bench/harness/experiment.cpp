#include "bench/harness/experiment.hpp"

#include <fmt/format.h>

#include <charconv>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "algorithms/builtin.hpp"
#include "bench/harness/build_info.hpp"
#include "bench/harness/profile.hpp"
#include "lib/input/bytes/source.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"
#include "ltlpath/generate.hpp"

namespace ltlpath::bench {
namespace {

using Json = nlohmann::json;

enum class Type : std::uint8_t { Text, Whole, Positive, Real };

struct Parameter {
  std::string name;
  Type type;
  std::string fallback;
};

/// In the order of the columns. Later ones vary faster, and may refer to earlier ones.
std::vector<Parameter> parameters() {
  return {{"sweep", Type::Text, ""},
          {"measure", Type::Text, "time"},
          {"formula", Type::Text, ""},
          {"family", Type::Text, "live"},
          {"shape", Type::Text, "right-comb"},
          {"logic", Type::Text, "past"},
          {"length", Type::Positive, "256"},
          {"leaves", Type::Positive, "16"},
          {"atoms", Type::Positive, "64"},
          {"bound", Type::Whole, "4"},
          {"density", Type::Real, "0.5"},
          {"pins", Type::Whole, "0"},
          {"max_gap", Type::Whole, "2"},
          {"trace_length", Type::Whole, "0"},
          {"chunk", Type::Whole, "0"},
          {"seed", Type::Whole, "1"},
          {"backend", Type::Text, "all"},
          {"threads", Type::Positive, "1"},
          {"repetitions", Type::Positive, "5"},
          {"budget_seconds", Type::Real, "120"},
          {"budget_mib", Type::Positive, "4096"}};
}

/// What a word such as "all" stands for; nothing if it is no such word.
std::vector<std::string> expand_word(const std::string& name, const std::string& word,
                                     const Row& cell) {
  std::vector<std::string> values;
  if (name == "backend" && (word == "all" || word == "counted")) {
    for (const Backend& backend : backends()) {
      if (cell.at("logic") == "timed" && !backend.timed) continue;
      if (word == "all" || backend.counted) values.push_back(backend.name);
    }
  } else if (name == "threads" && word == "cores") {
    const int cores = usable_cores();
    for (int threads = 1; threads < cores; threads *= 2) values.push_back(std::to_string(threads));
    values.push_back(std::to_string(cores));
  } else if ((name == "leaves" || name == "bound" || name == "pins") &&
             word.starts_with("length")) {
    if (word == "length") values.push_back(cell.at("length"));
    const std::string_view share = "length/";
    std::uint64_t divisor = 0;
    const char* end = word.data() + word.size();
    if (word.starts_with(share) &&
        std::from_chars(word.data() + share.size(), end, divisor).ptr == end && divisor > 0) {
      const std::uint64_t quotient = std::stoull(cell.at("length")) / divisor;
      values.push_back(std::to_string(std::max<std::uint64_t>(quotient, 1)));
    }
  }
  return values;
}

std::vector<std::string> values_of(const Parameter& parameter, const Json& sweep, const Row& cell) {
  Json given = sweep.value(parameter.name, Json());
  if (given.is_null() && parameter.type != Type::Text) return {parameter.fallback};
  if (given.is_null()) given = parameter.fallback;
  if (!given.is_array()) given = Json::array({given});
  if (given.empty()) throw Error(fmt::format("\"{}\" is an empty list", parameter.name));
  std::vector<std::string> values;
  for (const Json& value : given) {
    const std::string word = value.is_string() ? value.get<std::string>() : value.dump();
    const std::vector<std::string> expanded = expand_word(parameter.name, word, cell);
    const bool fits =
        parameter.type == Type::Text ? value.is_string()
        : parameter.type == Type::Real
            ? value.is_number() && value >= 0
            : value.is_number_unsigned() && (parameter.type == Type::Whole || value != 0);
    if (expanded.empty() && !fits) {
      throw Error(fmt::format("{} is not a value for \"{}\"", cite(word), parameter.name));
    }
    if (expanded.empty()) values.push_back(word);
    values.insert(values.end(), expanded.begin(), expanded.end());
  }
  return values;
}

/// Finds a misspelt name now rather than hours into a run.
void validate(const Row& cell) {
  const std::vector<std::string> measures{"time", "count", "verify", "audit", "size", "planarity"};
  if (std::ranges::find(measures, cell.at("measure")) == measures.end()) {
    throw Error(fmt::format("there is no measure {}; there are {}", cite(cell.at("measure")),
                            join(measures)));
  }
  const Backend& backend = find_backend(cell.at("backend"));
  if (cell.at("logic") == "timed") {
    if (!backend.timed)
      throw Error(fmt::format("the backend {} has no bounds in time", backend.name));
    if (cell.at("measure") == "size" || cell.at("measure") == "planarity") {
      throw Error("bounds in time have no unrolled circuit to measure");
    }
  }
  const bool is_cut = number(cell, "trace_length") > 0;
  const bool is_fed = number(cell, "chunk") > 0;
  if ((is_cut || is_fed) && (cell.at("measure") != "time" || (is_cut && is_fed)))
    throw Error("\"trace_length\" and \"chunk\" are each for the measure time, and not together");
  generate_trace({.length = 1, .atoms = 1, .density = number(cell, "density")});
  if (number(cell, "pins") > number(cell, "length"))
    throw Error("there are more pins than positions");
  if (!cell.at("formula").empty()) parse_formula(cell.at("formula"));
  if (cell.at("formula").empty()) {
    generate_formula(
        {.family = cell.at("family"), .shape = cell.at("shape"), .logic = cell.at("logic")});
  }
}

std::vector<Row> expand_sweep(Json sweep, const std::string& profile) {
  if (!sweep.is_object()) throw Error("a sweep must be an object");
  const Json overrides = sweep.value(profile, Json::object());
  sweep.erase("quick");
  sweep.erase("full");
  sweep.update(overrides);
  std::vector<std::string> names;
  for (const Parameter& parameter : parameters()) names.push_back(parameter.name);
  for (const auto& item : sweep.items()) {
    if (std::ranges::find(names, item.key()) != names.end()) continue;
    throw Error(fmt::format("there is no parameter {}; the nearest are {}", cite(item.key()),
                            nearest_names(item.key(), names)));
  }

  constexpr std::size_t kMostCells = 100000;
  std::vector<Row> cells(1);
  for (const Parameter& parameter : parameters()) {
    std::vector<Row> product;
    for (const Row& cell : cells) {
      for (const std::string& value : values_of(parameter, sweep, cell)) {
        product.emplace_back(cell)[parameter.name] = value;
      }
      if (product.size() > kMostCells)
        throw Error(fmt::format("it has more than {} cells", kMostCells));
    }
    cells = std::move(product);
  }
  for (const Row& cell : cells) validate(cell);
  return cells;
}

Experiment parse_experiment(const std::string& name, const std::string& origin,
                            const std::string& text, const std::string& profile) {
  std::string place = printable(origin);
  try {
    const Json definition = Json::parse(text);
    if (definition.value("format_version", 0) != 1) throw Error("\"format_version\" must be 1");
    if (definition.value("sweeps", Json()).empty()) throw Error("there are no \"sweeps\"");
    Experiment experiment{name, {}};
    std::size_t index = 0;
    for (const Json& own : definition.at("sweeps")) {
      place = fmt::format("{}: sweep {}", printable(origin), ++index);
      Json sweep = definition.value("defaults", Json::object());
      sweep.merge_patch(own);
      for (Row& cell : expand_sweep(sweep, profile)) {
        cell["experiment"] = name;
        cell["profile"] = profile;
        experiment.cells.push_back(std::move(cell));
      }
    }
    return experiment;
  } catch (const std::exception& error) {
    throw Error(fmt::format("{}: {}", place, error.what()));
  }
}

}  // namespace

std::vector<std::string> result_columns() {
  std::vector<std::string> columns{"experiment", "profile"};
  for (const Parameter& parameter : parameters()) columns.push_back(parameter.name);
  columns.insert(columns.end(), {"status",
                                 "nodes",
                                 "normal_nodes",
                                 "normal_leaves",
                                 "height",
                                 "unfolded_nodes",
                                 "gates",
                                 "kuratowski_wires",
                                 "live_share",
                                 "true_share",
                                 "work",
                                 "depth",
                                 "rounds",
                                 "repetition",
                                 "seconds",
                                 "peak_bytes",
                                 "binding_share",
                                 "tree_nodes",
                                 "normal_form_seconds",
                                 "prepare_seconds",
                                 "serial_share",
                                 "span_share",
                                 "synchronisations",
                                 "sync_seconds",
                                 "cores",
                                 "traces",
                                 "violations",
                                 "delay_rows",
                                 "chunk_seconds"});
  return columns;
}

std::vector<Experiment> load_experiments(const std::string& which, const std::string& profile) {
  std::vector<Experiment> experiments;
  std::vector<std::string> names{"all"};
  for (const auto& [name, text] : builtin_experiments()) {
    names.push_back(name);
    if (which == name || which == "all")
      experiments.push_back(parse_experiment(name, name, text, profile));
  }
  if (!experiments.empty()) return experiments;
  if (!which.ends_with(".json")) {
    throw Error(fmt::format("there is no experiment {}; give a .json file or one of {}",
                            cite(which), join(names)));
  }
  const std::string name = std::filesystem::path(which).stem();
  names.insert(names.end(), {"claims", "fits", "projection", "crossover", "winners", "drawings",
                             "peers", "targets"});
  if (std::ranges::find(names, name) != names.end()) {
    throw Error(fmt::format("{}: the name {} is taken by built-in results; rename the file",
                            printable(which), cite(name)));
  }
  constexpr std::size_t kMostBytes = std::size_t{1} << 20U;
  return {parse_experiment(name, which, read_text_file(which, kMostBytes), profile)};
}

}  // namespace ltlpath::bench
