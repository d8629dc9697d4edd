#include <fmt/format.h>
#include <unistd.h>

#include <csignal>

#include "checking/monitor/feeding.hpp"
#include "cli/explanation.hpp"
#include "cli/inputs.hpp"
#include "cli/interruptions.hpp"
#include "cli/terminal.hpp"
#include "cli/wording.hpp"
#include "lib/input/bytes/live_file.hpp"

namespace ltlpath::cli {
namespace {

struct FailedFast {};

class MonitorRun {
 public:
  MonitorRun(const Formula& formula, const CheckArguments& arguments)
      : formula_(formula),
        arguments_(arguments),
        path_(arguments.traces[0]),
        wording_(formula, arguments),
        watcher_(
            formula,
            {arguments.check, arguments.format == Format::Json, arguments.format == Format::Bits},
            {[this](const Violation& violation, const Places& place) {
               announce(violation, place);
             },
             [this](std::size_t trace, std::string_view digits) { show(trace, digits); }}) {}

  int run(const MonitorArguments& own) {
    fail_fast_ = own.fail_fast;
    const ReadOptions reading = reading_options();
    try {
      return conclude(watch(reading, own.follow));
    } catch (const FailedFast&) {
      end_digits();
      return kViolated;
    }
  }

 private:
  ReadOptions reading_options() {
    ReadOptions reading = reading_into(watcher_, formula_, arguments_.reading);
    reading.progress = [](std::uint64_t /*done*/, std::uint64_t /*total*/) { flush_output(); };
    // The end of a live input may never come.
    reading.on_unused_time = [this](const std::string& column) {
      if (!std::exchange(has_hinted_time_, true)) tell_all({unused_time_hint(column)});
    };
    return reading;
  }

  Totals watch(const ReadOptions& reading, bool follow) {
    const StopRequests stops;
    const auto on_pause = [this] {
      const std::optional<double> patience = watcher_.evaluate_if_due();
      flush_output();
      return patience;
    };
    try {
      Source source(open_live(path_, {follow, on_pause, stops.descriptor(), STDOUT_FILENO}), true);
      Recording recording = read_trace(source, formula_.atoms(), reading);
      for (const std::string& note : recording.notes)
        tell("note", display_name(path_) + ": " + note);
      if (has_hinted_time_) recording.unused_time.clear();
      return close_with(watcher_, arguments_.check.end, recording);
    } catch (const Interrupted& interruption) {
      if (interruption.by_output) std::raise(SIGPIPE);
      watcher_.close(End::Open);
      return watcher_.totals();
    } catch (const Error& error) {
      watcher_.evaluate();
      end_digits();
      throw Error(fmt::format("{}: {}", display_name(path_), error.what()));
    }
  }

  [[nodiscard]] Wording::Name name_of(std::size_t trace) const {
    const TextList& keys = watcher_.keys();
    return wording_.name(path_, keys.empty() ? std::nullopt : std::optional(keys[trace]));
  }

  void announce(const Violation& violation, const Places& place) const {
    const Wording::Name name = name_of(violation.trace);
    if (arguments_.format == Format::Json) {
      std::string json = R"({"event":"violation",)";
      wording_.add_subject(name, violation.property, json);
      Json where{{"position", violation.position}};
      add_place(place, 0, where);
      print(fmt::format("{},{}}}\n", json, json_fields(where)));
    } else if (arguments_.format == Format::Text) {
      const std::string where = place.describe(0);
      print(fmt::format("{}{} at position {}{}: {}\n", name.prefix,
                        coloured("violation", Verdict::False), violation.position,
                        where.empty() ? "" : " (" + where + ")",
                        wording_.label(violation.property)));
    }
    if (fail_fast_) throw FailedFast{};
  }

  /// A trace has a line of its own, so those after the first must wait for the end.
  void show(std::size_t trace, std::string_view digits) {
    if (held_digits_.size() <= trace) held_digits_.resize(trace + 1);
    trace == 0 ? print(digits) : void(held_digits_[trace] += digits);
  }

  void end_digits() {
    for (const std::string& digits : std::exchange(held_digits_, {})) print(digits + "\n");
  }

  int conclude(const Totals& totals) {
    end_digits();
    if (totals.traces == 0) {
      tell("note", "interrupted before the first row");
      return kUndecided;
    }
    for (std::size_t trace = 0; trace < watcher_.traces() && arguments_.format != Format::Bits;
         ++trace) {
      if (watcher_.outcome(trace, 0).length == 0) continue;
      const Wording::Name name = name_of(trace);
      std::string text;
      for (std::size_t property = 0; property < formula_.properties().size(); ++property) {
        const Outcome outcome = watcher_.outcome(trace, property);
        if (arguments_.format == Format::Text) {
          wording_.add_headline(name, property, outcome, text);
        } else {
          wording_.add_outcome(name, property, outcome, text += R"({"event":"verdict",)");
          text += "}\n";
        }
      }
      print(text);
    }
    return wording_.conclude(totals);
  }

  const Formula& formula_;
  const CheckArguments& arguments_;
  const std::string& path_;
  Wording wording_;
  Watcher watcher_;
  bool fail_fast_ = false;
  bool has_hinted_time_ = false;
  std::vector<std::string> held_digits_;  // by trace
};

}  // namespace

int monitor(CheckArguments arguments, const MonitorArguments& own) {
  if (arguments.traces.empty()) arguments.traces = {"-"};
  if (arguments.traces.size() > 1 && !arguments.reading.merging)
    throw Error("monitor takes one trace; use check for many files");
  reads_standard_input(arguments);
  const Formula formula = arguments.formulas.load();
  const bool shows_digits = arguments.format == Format::Bits;
  if (shows_digits && formula.properties().size() > 1)
    throw Error("monitor --output bits takes one formula");
  tell_all(remarks_before_watching(formula, arguments.check, shows_digits));
  return MonitorRun(formula, arguments).run(own);
}

}  // namespace ltlpath::cli
