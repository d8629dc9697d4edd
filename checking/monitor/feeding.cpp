#include "checking/monitor/feeding.hpp"

#include <fmt/format.h>

#include "checking/check.hpp"
#include "lib/input/memory/traces_data.hpp"

namespace ltlpath {

ReadOptions reading_into(Watcher& watcher, const Formula& formula, ReadOptions options) {
  const char* whole = options.load.sort              ? "--sort"
                      : !options.load.sample.empty() ? "--sample"
                      : options.merging              ? "--merge"
                                                     : nullptr;
  if (whole != nullptr)
    throw Error(
        fmt::format("{} needs the whole file, so it cannot be monitored; use check", whole));
  // A pause must find all earlier rows handed over.
  options.load.threads = 1;
  options.keeps_stamps = true;
  options.keep = {.sink = [&watcher](const DecidedRows& rows) { watcher.add(rows); }};
  return reading_to_check(formula, std::move(options));
}

Totals close_with(Watcher& watcher, End end, const Recording& recording) {
  watcher.close(end);
  Totals totals = watcher.totals();
  totals.unused_time = recording.unused_time;
  totals.absent_texts = recording.absent_texts;
  return totals;
}

FrameMonitor::FrameMonitor(const Formula& formula, const MonitorOptions& options)
    : end_(options.end),
      watcher_(formula,
               {{.options = {.threads = options.load.threads, .max_memory = options.max_memory},
                 .at = options.at}},
               {[this](const Violation& violation, const Places& /*place*/) {
                 violations_.push_back(violation);
               }}),
      reader_(formula.atoms(), reading_into(watcher_, formula, {options.load, options.group_by})) {}

void FrameMonitor::refuse_if_over() const {
  if (why_over_ != nullptr) throw Error(why_over_);
}

std::vector<Violation> FrameMonitor::feed(const Frame& frame) {
  constexpr std::size_t kCheapRows = std::size_t{1} << 18U;
  refuse_if_over();
  // Neither takes a row, so the monitor can go on if they throw.
  reader_.wanted(frame.names);
  if (reader_.count_rows(frame) == 0) return {};
  why_over_ = "the monitor has stopped at an earlier error";
  reader_.feed(frame);
  if (watcher_.load() <= kCheapRows) watcher_.evaluate();
  watcher_.evaluate_if_due();
  why_over_ = nullptr;
  return std::exchange(violations_, {});
}

std::vector<Violation> FrameMonitor::flush() {
  watcher_.evaluate();
  return std::exchange(violations_, {});
}

std::vector<Violation> FrameMonitor::close() {
  refuse_if_over();
  why_over_ = "the monitor is closed";
  totals_ = close_with(watcher_, end_, reader_.finish());
  return std::exchange(violations_, {});
}

class Monitor::State : public FrameMonitor {
 public:
  State(const Formula& formula, const MonitorOptions& options)
      : FrameMonitor(formula, options), properties_(formula.properties().size()) {}

  void require(std::size_t trace, std::size_t property) const {
    if (trace >= watcher().traces()) throw Error(fmt::format("there is no trace {} yet", trace));
    if (property >= properties_) throw Error(fmt::format("there is no property {}", property));
  }

 private:
  std::size_t properties_;
};

Monitor::Monitor(const Formula& formula, const MonitorOptions& options)
    : state_(std::make_unique<State>(formula, options)) {}
Monitor::Monitor(Monitor&& other) noexcept = default;
Monitor& Monitor::operator=(Monitor&& other) noexcept = default;
Monitor::~Monitor() = default;

std::vector<Violation> Monitor::feed(const Columns& rows) {
  return state_->feed(rows.data().frame);
}
std::vector<Violation> Monitor::flush() { return state_->flush(); }
std::vector<Violation> Monitor::close() { return state_->close(); }
std::size_t Monitor::traces() const { return state_->watcher().traces(); }

std::string_view Monitor::name(std::size_t trace) const {
  state_->require(trace, 0);
  const TextList& keys = state_->watcher().keys();
  return keys.empty() ? std::string_view() : keys[trace];
}

Verdict Monitor::verdict(std::size_t trace, std::size_t property) const {
  state_->require(trace, property);
  return state_->watcher().outcome(trace, property).verdict;
}

}  // namespace ltlpath
