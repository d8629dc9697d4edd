#include "bench/harness/runner.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <sstream>

#include "lib/parallel/runtime.hpp"
#include "lib/support/arguments.hpp"
#include "lib/support/files.hpp"
#include "lib/support/stopwatch.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath::bench {
namespace {

namespace fs = std::filesystem;

fs::path journal_of(const std::string& directory, const std::string& experiment) {
  return fs::path(directory) / ".cells" / experiment;
}

/// The commit would not tell when a user's own backend has changed.
std::size_t hash_of_program() {
  static const std::size_t kHash = [] {
    std::ostringstream bytes;
    bytes << std::ifstream("/proc/self/exe", std::ios::binary).rdbuf();
    return std::hash<std::string_view>{}(bytes.view());
  }();
  return kHash;
}

/// Named by its parameters and the program, so that a change of either never reuses it.
std::string journal_entry(const std::string& directory, const Row& cell) {
  std::string key = std::to_string(hash_of_program());
  for (const auto& [name, value] : cell) key += fmt::format("\n{}={}", name, value);
  return journal_of(directory, cell.at("experiment")) /
         fmt::format("{:016x}.csv", std::hash<std::string>{}(key));
}

std::string describe(const Row& cell) {
  return fmt::format("{} with {} leaves, length {} and seed {} in the experiment {}",
                     cell.at("backend"), cell.at("leaves"), cell.at("length"), cell.at("seed"),
                     printable(cell.at("experiment")));
}

struct Outcome {
  bool timed_out = false;
  int status = 0;
  std::string errors;
};

Outcome run_self(std::vector<std::string> arguments, double seconds) {
  const std::string program = fs::read_symlink("/proc/self/exe");
  arguments.insert(arguments.begin(), program);
  const std::vector<char*> argv = pointers_to(arguments);

  std::array<int, 2> errors{};
  if (pipe2(errors.data(), O_CLOEXEC) != 0) throw_file_error("start", program);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, errors[1], STDERR_FILENO);
  pid_t child = 0;
  const int failure =
      posix_spawn(&child, "/proc/self/exe", &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(errors[1]);

  Outcome outcome;
  const Stopwatch watch;
  pollfd waiting{errors[0], POLLIN, 0};
  std::array<char, 4096> buffer{};
  for (ssize_t added = 1; failure == 0 && added > 0 && !outcome.timed_out;) {
    if (poll(&waiting, 1, 20) > 0) {
      added = read(errors[0], buffer.data(), buffer.size());
      outcome.errors.append(buffer.data(), std::max<ssize_t>(added, 0));
    }
    outcome.timed_out = added > 0 && watch.seconds() > seconds;
  }
  close(errors[0]);
  errno = failure;
  if (failure != 0) throw_file_error("start", program);
  if (outcome.timed_out) kill(child, SIGKILL);
  waitpid(child, &outcome.status, 0);
  return outcome;
}

void run_cell(const Row& cell, const std::string& entry) {
  std::vector<std::string> arguments{kCellCommand, entry};
  for (const auto& [name, value] : cell) arguments.push_back(fmt::format("{}={}", name, value));
  const Outcome outcome = run_self(arguments, number(cell, "budget_seconds"));
  if (outcome.timed_out) {
    Row row = cell;
    row["status"] = "over time";
    write_table(entry, result_columns(), {row});
  } else if (outcome.status != 0) {
    const std::string cause =
        WIFSIGNALED(outcome.status)
            ? fmt::format("it was ended by signal {}", WTERMSIG(outcome.status))
            : outcome.errors.substr(0, outcome.errors.find_last_not_of('\n') + 1);
    throw Error(
        fmt::format("{} failed: {}\nrun the same command again to resume", describe(cell), cause));
  }
}

}  // namespace

void run_cells(const std::vector<Experiment>& experiments, const std::string& directory,
               Share share, const std::function<void(std::size_t, std::size_t)>& progress) {
  std::vector<const Row*> timed;
  std::vector<const Row*> untimed;
  std::size_t index = 0;
  std::size_t total = 0;
  for (const Experiment& experiment : experiments) {
    std::error_code error;
    fs::create_directories(journal_of(directory, experiment.name), error);
    if (error)
      throw Error(fmt::format("{}: cannot write: {}", printable(directory), error.message()));
    for (const Row& cell : experiment.cells) {
      // Shifting each round keeps one rank from getting every cell of the slowest backend.
      const std::size_t rank = (index + index / share.ranks) % share.ranks;
      ++index;
      if (rank != share.rank) continue;
      ++total;
      if (fs::exists(journal_entry(directory, cell))) continue;
      (cell.at("measure") == "time" ? timed : untimed).push_back(&cell);
    }
  }

  std::size_t done = total - timed.size() - untimed.size();
  progress(done, total);
  std::mutex mutex;
  const auto run = [&](const Row& cell) {
    run_cell(cell, journal_entry(directory, cell));
    const std::lock_guard lock(mutex);
    progress(++done, total);
  };
  // Counts do not mind company, but a timed cell gets the process's cores to itself.
  std::atomic<std::size_t> next = 0;
  const auto work = [&](std::size_t /*worker*/) {
    try {
      for (std::size_t i = next++; i < untimed.size(); i = next++) run(*untimed[i]);
    } catch (...) {
      next = untimed.size();
      throw;
    }
  };
  parallel::for_each(share.ranks > 1 ? 1 : parallel::threads(), work, parallel::kHeavy);
  for (const Row* cell : timed) run(*cell);
}

void collect_results(const std::vector<Experiment>& experiments, const std::string& directory) {
  for (const Experiment& experiment : experiments) {
    std::vector<Row> rows;
    for (const Row& cell : experiment.cells) {
      const std::string entry = journal_entry(directory, cell);
      if (!fs::exists(entry)) {
        throw Error(fmt::format("the result of {} is absent; all ranks must share {}",
                                describe(cell), printable(directory)));
      }
      for (Row& row : read_table(entry)) rows.push_back(std::move(row));
    }
    write_table(fs::path(directory) / (experiment.name + ".csv"), result_columns(), rows);
  }
  for (const Experiment& experiment : experiments)
    fs::remove_all(journal_of(directory, experiment.name));
  std::error_code still_in_use;
  fs::remove(fs::path(directory) / ".cells", still_in_use);
}

void measure_into_journal(const std::vector<std::string>& arguments) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  Row cell;
  for (const std::string& argument : std::span(arguments).subspan(1)) {
    const std::size_t equals = argument.find('=');
    cell[argument.substr(0, equals)] = argument.substr(equals + 1);
  }
  write_table(arguments[0], result_columns(), measure(cell));
}

}  // namespace ltlpath::bench
