#include "checking/check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <omp.h>

#include "checking/traps.hpp"
#include "lib/columns/group_filter.hpp"
#include "lib/support/stopwatch.hpp"

namespace ltlpath {
namespace {

/// It is no fault of the file that is being checked, and so must pass its handler.
struct Undelivered {
  std::exception_ptr cause;
};

void check_file(Court& court, std::span<const std::string> parts, const ReadOptions& options,
                Front& front, Outbox& outbox) {
  const std::string path = fmt::format("{}", fmt::join(parts, "+"));
  const std::span<const Atom> atoms = court.formula().atoms();
  try {
    const Stopwatch watch;
    const Recording recording = options.merging          ? read_merged(parts, atoms, options)
                                : omp_in_parallel() != 0 ? read_trace(path, atoms, options)
                                                         : front.read_alone(path, atoms, options);
    const CheckedFile file{path, recording, watch.seconds()};
    for (const std::string& note : recording.notes)
      outbox.report.notes.push_back(display_name(path) + ": " + note);
    court.hear(recording, outbox,
               [&](const Outcomes& outcomes, Outbox& own) { front.describe(file, outcomes, own); });
  } catch (const AbsentGroup& absence) {
    if (court.question().agree) throw;
    outbox.totals.add({.absent_group = absence.what()});
  } catch (const Error& error) {
    if (court.question().agree) throw;
    outbox.report.errors.emplace_back(error.what());
    ++outbox.totals.bad_files;
  }
}

}  // namespace

ReadOptions reading_to_check(const Formula& formula, ReadOptions options) {
  options.watch_time = counts_rows(formula);
  return reading_for(formula, std::move(options));
}

Totals check_files(Court& court, std::span<const std::string> paths, const ReadOptions& options,
                   Front& front) {
  const ReadOptions reading = reading_to_check(court.formula(), options);
  const std::size_t files_per_trace = reading.merging ? paths.size() : 1;
  Outbox all([&](const Report& report) {
    try {
      front.deliver(report);
    } catch (const Error&) {
      throw Undelivered{std::current_exception()};
    }
  });
  try {
    run_in_order(paths.size() / files_per_trace, !court.question().agree, all,
                 [&](std::size_t i, Outbox& outbox) {
                   check_file(court, paths.subspan(i, files_per_trace), reading, front, outbox);
                   if (&outbox == &all) all.flush();
                 });
  } catch (const Undelivered& failure) {
    std::rethrow_exception(failure.cause);
  }
  return std::move(all.totals);
}

}  // namespace ltlpath
