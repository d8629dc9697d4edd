#include "cli/wording.hpp"

#include <fmt/format.h>

#include "cli/json.hpp"
#include "cli/terminal.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::cli {
namespace {

void add_number(std::size_t number, std::string& text) {
  const fmt::format_int digits(number);
  text.append(digits.data(), digits.size());
}

}  // namespace

Wording::Wording(const Formula& formula, const CheckArguments& arguments)
    : formula_(formula), arguments_(arguments) {
  for (const Property& property : formula.properties()) {
    labels_.push_back(property_label(formula, property));
    std::array<std::string, 3>& headlines = headlines_.emplace_back();
    for (const Verdict verdict : {Verdict::False, Verdict::True, Verdict::Undecided}) {
      const std::string_view word = word_for(verdict);
      headlines[static_cast<int>(verdict)] =
          fmt::format("{}: {}\n", arguments.format == Format::Text ? coloured(word, verdict) : word,
                      labels_.back());
    }
    if (arguments.format != Format::Json) continue;
    Json fields;
    if (!property.name.empty()) fields["name"] = property.name;
    fields["formula"] = formula_text(formula, property.root);
    json_.push_back(json_fields(fields) + ',');
  }
}

bool Wording::has_many_files() const {
  return arguments_.traces.size() > 1 && !arguments_.reading.merging;
}

Wording::Name Wording::name(const std::string& path, std::optional<std::string_view> key) const {
  const std::string whole = key ? path + '#' + std::string(*key) : path;
  Name name;
  if (key || has_many_files()) name.prefix = printable(whole) + ": ";
  if (arguments_.format == Format::Csv) name.cell = spreadsheet_cell(whole);
  if (arguments_.format != Format::Json) return name;
  Json fields{{"trace", whole}};
  if (key) fields["group"] = *key;
  name.json = json_fields(fields);
  return name;
}

void Wording::add_headline(const Name& name, std::size_t property, const Outcome& outcome,
                           std::string& text) const {
  text += name.prefix;
  if (arguments_.check.at != At::All || !outcome.first_false) {
    text += headlines_[property][static_cast<int>(outcome.verdict)];
    return;
  }
  std::string verdict = "violated at position ";
  add_number(*outcome.first_false, verdict);
  text += arguments_.format == Format::Text ? coloured(verdict, Verdict::False) : verdict;
  text.append(": ").append(labels_[property]) += '\n';
}

void Wording::add_subject(const Name& name, std::size_t property, std::string& json) const {
  json.append(json_[property]).append(name.json);
}

void Wording::add_outcome(const Name& name, std::size_t property, const Outcome& outcome,
                          std::string& json) const {
  constexpr std::array<std::string_view, 3> kHolds{"false", "true", "null"};
  add_subject(name, property, json);
  json.append(R"(,"holds":)")
      .append(kHolds[static_cast<int>(outcome.verdict)])
      .append(R"(,"length":)");
  add_number(outcome.length, json);
  json += R"(,"first_false":)";
  outcome.first_false ? add_number(*outcome.first_false, json) : void(json += "null");
  if (outcome.is_vacuous) json += R"(,"vacuous":true)";
}

int Wording::conclude(const Totals& totals) const {
  const Format format = arguments_.format;
  tell_all(remarks_after(formula_, arguments_.check.at, totals, format != Format::Json));
  const bool has_many = has_many_files() || totals.has_groups || format == Format::Summary;
  for (std::size_t i = 0; has_many && i < totals.properties.size(); ++i) {
    const Totals::OfProperty& own = totals.properties[i];
    const std::string line =
        fmt::format("holds on {} of {} traces: {}", own.holding, totals.traces, labels_[i]);
    format == Format::Text || format == Format::Summary ? print("summary: " + line + "\n")
                                                        : tell("summary", line);
    if (own.undecided > 0)
      tell("note", fmt::format("undecided on {} of {} traces: {}", own.undecided, totals.traces,
                               labels_[i]));
  }
  constexpr std::array kStatuses{kViolated, kSuccess, kUndecided};
  return totals.bad_files > 0 ? kFailure : kStatuses[static_cast<int>(totals.verdict())];
}

void tell_all(const std::vector<Remark>& remarks) {
  for (const auto& [label, text] : remarks) tell(label, text);
}

}  // namespace ltlpath::cli
