#include <fmt/format.h>

#include <fstream>

#include "algorithms/builtin.hpp"
#include "bench/harness/experiment.hpp"
#include "bench/harness/metrics.hpp"
#include "bench/harness/profile.hpp"
#include "bench/harness/reference.hpp"
#include "bench/harness/throughput.hpp"
#include "bench/harness/timing.hpp"
#include "lib/circuit/planarity.hpp"
#include "lib/circuit/unroll.hpp"
#include "lib/formula/normal_form.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/trace/columns.hpp"
#include "ltlpath/checker.hpp"
#include "ltlpath/generate.hpp"

namespace ltlpath::bench {
namespace {

/// getrusage() would include the peak of the process that started this one.
double peak_bytes() {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("VmHWM:")) return 1024 * std::stod(line.substr(line.find(':') + 1));
  }
  return 0;
}

class Measurement {
 public:
  explicit Measurement(const Row& cell)
      : row_(cell),
        formula_(!cell.at("formula").empty() ? parse_formula(cell.at("formula"))
                                             : generate_formula({.family = cell.at("family"),
                                                                 .shape = cell.at("shape"),
                                                                 .logic = cell.at("logic"),
                                                                 .leaves = whole("leaves"),
                                                                 .atoms = whole("atoms"),
                                                                 .bound = whole("bound"),
                                                                 .seed = whole("seed")})),
        trace_(
            generate_trace({.length = whole("length"),
                            .atoms = whole("atoms"),
                            .density = number(cell, "density"),
                            .seed = whole("seed"),
                            .pins = whole("pins"),
                            .max_gap = cell.at("logic") == "timed" ? std::optional(whole("max_gap"))
                                                                   : std::nullopt})),
        normal_(normal_form(formula_, trace_.length(), XorMode::Keep, time_base_of(trace_))),
        budget_(whole("budget_mib") << 20U) {}

  std::vector<Row> run() {
    record("nodes", tree_size(formula_).nodes);
    record("normal_nodes", normal_.nodes().size());
    record("normal_leaves", tree_size(normal_).leaves);
    record("height", tree_size(normal_).height);
    row_["status"] = "ok";
    const std::string kind = row_.at("measure");
    if (kind == "size" || kind == "planarity") {
      measure_circuit(kind == "planarity");
    } else if (whole("trace_length") > 0 || whole("chunk") > 0) {
      const CheckOptions options{
          row_.at("backend"),
          {.threads = static_cast<int>(whole("threads")), .max_memory = budget_}};
      seconds_ =
          (whole("chunk") > 0 ? time_monitor : time_many_traces)(formula_, trace_, options, row_);
      record("cores", usable_cores());
    } else {
      measure_backend(kind);
    }
    record("peak_bytes", peak_bytes());
    if (row_["status"] == "ok" && peak_bytes() > static_cast<double>(budget_))
      row_["status"] = "over memory";

    std::vector<Row> rows;
    for (const double seconds : seconds_) {
      record("repetition", rows.size() + 1);
      record_seconds("seconds", seconds);
      rows.push_back(row_);
    }
    return rows.empty() ? std::vector{row_} : rows;
  }

 private:
  [[nodiscard]] std::uint64_t whole(const std::string& name) const {
    return std::stoull(row_.at(name));
  }

  template <class Value>
  void record(const std::string& column, Value value) {
    row_[column] = fmt::format("{}", value);
  }

  void record_seconds(const std::string& column, double seconds) {
    row_[column] = fmt::format("{:.4e}", seconds);
  }

  void measure_circuit(bool planarity) {
    record("unfolded_nodes", tree_size(unfold_bounds(normal_)).nodes);
    const Formula monotone = normal_form(formula_, trace_.length(), XorMode::Expand);
    record("tree_nodes", tree_size(monotone).nodes);
    if (unrolled_size(monotone, trace_.length()) * sizeof(Gate) > static_cast<double>(budget_)) {
      throw MemoryLimitError("the circuit passes the budget");
    }
    const std::vector<const Bits*> atoms = columns_of(monotone, trace_);
    const UnrolledCircuit circuit = unroll(monotone, {trace_.length(), atoms});
    record("gates", circuit.gates.size());
    if (planarity) record("kuratowski_wires", kuratowski_subgraph(circuit.gates).size());
  }

  void measure_backend(const std::string& kind) {
    const std::string backend = row_.at("backend");
    Checker checker(formula_, backend,
                    {.threads = static_cast<int>(whole("threads")),
                     .count = kind == "count",
                     .audit = kind == "audit",
                     .max_memory = budget_});
    const Bits& verdicts = checker.verdicts(trace_)[0];
    // The definitions take quadratic time, so large cells rely on a second backend.
    const Bits expected =
        kind == "verify" || kind == "audit"
            ? reference_verdicts(formula_, formula_.properties()[0].root, trace_)
            : Checker(formula_, backend == "bitset" ? "scan" : "bitset").verdicts(trace_)[0];
    if (verdicts != expected) {
      row_["status"] = "wrong";
      return;
    }
    // With enough digits that only constant verdicts read as 0 or 1.
    row_["true_share"] = fmt::format("{:.9g}", true_share(verdicts));
    if (const auto share = live_share(normal_, trace_))
      row_["live_share"] = fmt::format("{:.4f}", *share);
    if (const auto share = binding_share(formula_, trace_))
      row_["binding_share"] = fmt::format("{:.4f}", *share);
    if (const std::optional<Counts> counts = checker.counts()) {
      record("work", counts->work);
      record("depth", counts->depth);
      if (counts->rounds) record("rounds", *counts->rounds);
      const Preparation preparation = time_preparation(formula_, backend, trace_);
      record_seconds("normal_form_seconds", preparation.normal_form);
      record_seconds("prepare_seconds", preparation.backend);
    }
    if (kind == "time") measure_time(checker);
  }

  void measure_time(Checker& checker) {
    const auto evaluate = [&] { checker.verdicts(trace_); };
    seconds_ = time_calls(whole("repetitions"), evaluate);
    record("cores", usable_cores());
    if (whole("threads") > 1) {
      record_seconds("sync_seconds", synchronisation_seconds(static_cast<int>(whole("threads"))));
    } else if (find_backend(row_.at("backend")).counted) {
      const Profile profile = profile_of(evaluate);
      row_["serial_share"] = fmt::format("{:.4g}", profile.serial_share);
      row_["span_share"] = fmt::format("{:.4g}", profile.span_share);
      record("synchronisations", profile.synchronisations);
    }
  }

  Row row_;
  Formula formula_;
  Trace trace_;
  Formula normal_;
  std::uint64_t budget_;
  std::vector<double> seconds_;
};

}  // namespace

std::vector<Row> measure(const Row& cell) {
  Row failed = cell;
  try {
    const parallel::ThreadScope threads(1);
    return Measurement(cell).run();
  } catch (const MemoryLimitError&) {
    failed["status"] = "over memory";
  } catch (const std::bad_alloc&) {
    failed["status"] = "over memory";
  } catch (const AuditError&) {
    failed["status"] = "wrong";
  }
  return {failed};
}

}  // namespace ltlpath::bench
