#include "cli/report.hpp"

#include <fmt/format.h>

#include "checking/picture.hpp"
#include "cli/explanation.hpp"
#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::cli {
namespace {

void add_table_row(const Wording::Name& name, const Outcomes& outcomes, std::size_t trace,
                   std::string& table) {
  table += name.cell;
  const std::size_t start = table.size();
  table.resize(start + 2 * outcomes.properties.size());
  char* out = &table[start];
  for (const Outcomes::OfProperty& own : outcomes.properties) {
    const bool holds = bit_at(own.holds.data(), trace);
    out[0] = ',';
    out[1] = holds ? '1' : '0';
    out += holds == bit_at(own.may_hold.data(), trace) ? 2 : 1;
  }
  table.resize(out - table.data());
  table += '\n';
}

}  // namespace

double Reporter::Item::seconds() const {
  const Slab& slab = *outcomes.slab;
  return own().seconds * static_cast<double>(slab.length(trace)) /
         static_cast<double>(slab.rows().length());
}

template <class Visit>
void Reporter::Item::for_each_violation(Visit visit) const {
  for_each_failure(*outcomes.watched(property).upper.verdicts, outcomes.slab->start(trace),
                   outcomes.slab->length(trace), visit);
}

Reporter::Reporter(const Formula& formula, const CheckArguments& arguments)
    : formula_(formula), arguments_(arguments), wording_(formula, arguments) {
  if (arguments.format != Format::Csv) return;
  header_ = "trace";
  for (const Property& property : formula.properties())
    header_ += ',' + spreadsheet_cell(property.name.empty() ? formula_text(formula, property.root)
                                                            : property.name);
  header_ += '\n';
}

Recording Reporter::read_alone(const std::string& path, std::span<const Atom> atoms,
                               const ReadOptions& options) {
  Recording recording = read_with_progress(path, atoms, options);
  if (!arguments_.picture.empty() && recording.traces() > 1)
    throw Error(fmt::format("--plot draws one trace, and {} has {}{}", display_name(path),
                            recording.traces(),
                            options.keep.group ? " of that name" : "; pick one with --group"));
  return recording;
}

bool Reporter::has_details() const {
  return arguments_.stats || arguments_.explain || arguments_.violations ||
         arguments_.check.options.count;
}

void Reporter::describe(const CheckedFile& file, const Outcomes& outcomes, Outbox& outbox) const {
  if (!arguments_.picture.empty()) keep_picture(file, outcomes, outbox.report);
  const Format format = arguments_.format;
  if (format == Format::Summary && !has_details()) return;
  const Groups& groups = file.recording.groups;
  const bool is_bare = (format == Format::Text && arguments_.check.at != At::All) && !has_details();
  for (std::size_t trace = 0; trace < outcomes.slab->traces(); ++trace) {
    const Wording::Name name = wording_.name(
        file.path,
        groups.empty() ? std::nullopt : std::optional(groups.keys[outcomes.first_trace + trace]));
    if (format == Format::Csv) add_table_row(name, outcomes, trace, outbox.report.output);
    const std::size_t items =
        format == Format::Csv && !has_details() ? 0 : outcomes.properties.size();
    for (std::size_t property = 0; property < items; ++property) {
      is_bare ? wording_.add_headline(name, property, {outcomes.verdict(trace, property)},
                                      outbox.report.output)
              : describe_item({file, outcomes, name, trace, property}, outbox);
    }
    outbox.flush_if_full();
  }
}

void Reporter::describe_item(const Item& item, Outbox& outbox) const {
  Report& report = outbox.report;
  if (arguments_.format == Format::Json) return add_json(item, outbox);
  if (arguments_.format == Format::Bits) {
    constexpr std::size_t kPieceDigits = std::size_t{1} << 16U;
    const std::size_t end = item.outcomes.slab->start(item.trace + 1);
    for (std::size_t first = item.outcomes.slab->start(item.trace); first < end;
         first += kPieceDigits) {
      outbox.flush_if_full();
      item.outcomes.verdicts(item.property)
          .append_digits(first, std::min(first + kPieceDigits, end), report.output);
    }
    report.output += '\n';
  }
  const bool is_text = arguments_.format == Format::Text;
  if (!is_text && !has_details()) return;
  std::string& text = is_text ? report.output : report.remarks;
  const std::size_t before = text.size();
  wording_.add_headline(item.name, item.property, item.outcomes.outcome(item.trace, item.property),
                        text);
  const Slab& slab = *item.outcomes.slab;
  const std::size_t end = slab.start(item.trace + 1);
  const bool says_more =
      arguments_.stats || arguments_.explain || item.own().counts ||
      (arguments_.violations && find_bit(*item.outcomes.watched(item.property).upper.verdicts,
                                         slab.start(item.trace), end, false) < end);
  if (!is_text && !says_more) text.resize(before);
  if (says_more) add_details(item, text, outbox);
}

void Reporter::add_json(const Item& item, Outbox& outbox) const {
  std::string& json = outbox.report.output;
  json += '{';
  wording_.add_outcome(item.name, item.property, item.outcomes.outcome(item.trace, item.property),
                       json);
  const CheckOptions& check = arguments_.check;
  Json more;
  if (arguments_.stats)
    more = {{"read_seconds", item.file.read_seconds}, {"evaluate_seconds", item.seconds()}};
  if (traffic) more.update({{"messages", traffic->first}, {"message_bytes", traffic->second}});
  if (check.options.count) add_counts(item.own().counts, more);
  if (arguments_.explain)
    more["explanation"] =
        explanation_json(Account(formula_, item.property, item.subject(), check.at, check.end));
  if (!more.empty()) json += ',' + json_fields(more);
  if (arguments_.violations) {
    json += R"(,"violations":[)";
    const char* separator = "";
    item.for_each_violation([&](std::size_t first, std::size_t last) {
      Json stretch{{"first", first}, {"last", last}};
      add_place(item.subject(), first, stretch, "first_");
      add_place(item.subject(), last, stretch, "last_");
      json += fmt::format("{}{{{}}}", std::exchange(separator, ","), json_fields(stretch));
      outbox.flush_if_full();
    });
    json += ']';
  }
  json += "}\n";
  outbox.flush_if_full();
}

void Reporter::add_details(const Item& item, std::string& text, Outbox& outbox) const {
  const Subject subject = item.subject();
  if (arguments_.stats) {
    text += fmt::format("  {} positions, read in {}, evaluated in {}\n",
                        item.outcomes.slab->length(item.trace),
                        format_seconds(item.file.read_seconds), format_seconds(item.seconds()));
  }
  if (traffic) text += fmt::format("  {} messages, {} bytes\n", traffic->first, traffic->second);
  if (const auto& counts = item.own().counts) {
    text += fmt::format("  work {}, depth {}{}\n", counts->work, counts->depth,
                        counts->rounds ? fmt::format(", rounds {}", *counts->rounds) : "");
  }
  const auto add_stretch = [&](std::size_t first, std::size_t last) {
    text += first == last ? fmt::format("  fails at position {}\n", subject.located(first))
                          : fmt::format("  fails from position {} to {}\n", subject.located(first),
                                        subject.located(last));
    outbox.flush_if_full();
  };
  if (arguments_.violations) item.for_each_violation(add_stretch);
  if (!arguments_.explain) return;
  const auto paint = [&](char digit) {
    const Verdict verdict = verdict_of(digit == '1', digit != '0');
    return arguments_.format == Format::Text ? coloured({&digit, 1}, verdict)
                                             : std::string(1, digit);
  };
  text += Account(formula_, item.property, subject, arguments_.check.at, arguments_.check.end)
              .text(paint);
}

void Reporter::keep_picture(const CheckedFile& file, const Outcomes& outcomes,
                            Report& report) const {
  std::size_t chosen = 0;
  for (std::size_t i = outcomes.properties.size(); i-- > 0;) {
    if (outcomes.verdict(0, i) != Verdict::True) chosen = i;
  }
  if (outcomes.properties.size() > 1)
    report.notes.push_back("the picture is of " + wording_.label(chosen));
  picture_ = picture_of(formula_, chosen, file.recording, outcomes.verdict(0, chosen),
                        arguments_.check.end);
}

void Reporter::deliver(const Report& report) {
  if (!report.output.empty()) print(std::exchange(header_, {}));
  print(report.output);
  if (const std::string_view remarks = report.remarks; !remarks.empty()) {
    tell("note", remarks.substr(0, remarks.size() - 1));
  }
  for (const std::string& note : report.notes) tell("note", note);
  for (const std::string& error : report.errors) tell("error", error);
}

int Reporter::conclude(const Totals& totals) const {
  if (totals.traces == 0 && !totals.absent_group.empty()) throw Error(totals.absent_group);
  const int status = wording_.conclude(totals);
  if (!picture_.empty()) draw_picture(picture_, arguments_.picture);
  return status;
}

}  // namespace ltlpath::cli
