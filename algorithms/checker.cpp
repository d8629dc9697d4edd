#include "ltlpath/checker.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <map>

#include "algorithms/builtin.hpp"
#include "lib/formula/normal_form.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/support/text.hpp"
#include "lib/trace/columns.hpp"

namespace ltlpath {
namespace {

double half_of_memory() {
  static const double kBytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE)) / 2;
  return kBytes;
}

}  // namespace

class Checker::State {
 public:
  State(Formula formula, std::string_view backend, Options options)
      : formula_(std::move(formula)), backend_(find_backend(backend)), options_(options) {
    if (formula_.properties().empty()) throw Error("there is no formula to check");
    for (const Node& node : formula_.nodes()) {
      unpruned_length_ =
          std::max(unpruned_length_, (node.high == kUnbounded ? node.low : node.high) + 2);
    }
  }

  const std::vector<Bits>& verdicts(const Trace& trace) {
    run(trace, [&](Evaluator& evaluator, const Problem& problem) {
      verdicts_.resize(formula_.properties().size());
      for (Bits& column : verdicts_) {
        if (column.size() != problem.length) column = Bits(problem.length);
      }
      evaluator.evaluate(problem, verdicts_);
    });
    return verdicts_;
  }

  const std::vector<Summary>& summaries(const Trace& trace) {
    summaries_.resize(formula_.properties().size());
    run(trace, [&](Evaluator& evaluator, const Problem& problem) {
      evaluator.summarize(problem, summaries_);
    });
    return summaries_;
  }

  [[nodiscard]] const std::optional<Counts>& counts() const { return counts_; }

 private:
  struct Prepared {
    Formula normal;
    std::unique_ptr<Evaluator> evaluator;
  };

  template <class Call>
  void run(const Trace& trace, Call call) {
    const Prepared& prepared = prepare(trace.length());
    refuse_if_too_large(prepared, trace.length());
    const std::vector<const Bits*> atoms = columns_of(prepared.normal, trace);
    counts_ = options_.count && backend_.counted ? std::optional(Counts{}) : std::nullopt;
    const parallel::ThreadScope threads(options_.threads);
    const parallel::CountScope counting(counts_ ? &*counts_ : nullptr);
    call(*prepared.evaluator, Problem{trace.length(), atoms, options_.audit});
  }

  /// Pruning depends on the length, but all lengths past the largest bound prune alike.
  const Prepared& prepare(std::uint64_t length) {
    length = std::min(length, unpruned_length_);
    if (const auto found = prepared_.find(length); found != prepared_.end()) return *found->second;
    constexpr std::size_t kCachedNodes = std::size_t{1} << 12U;
    if (prepared_.size() * formula_.nodes().size() > kCachedNodes) prepared_.clear();
    auto prepared = std::make_unique<Prepared>(Prepared{normal_form(formula_, length), nullptr});
    prepared->evaluator = backend_.prepare(prepared->normal);
    return *(prepared_[length] = std::move(prepared));
  }

  void refuse_if_too_large(const Prepared& prepared, std::size_t length) const {
    const double limit =
        options_.max_memory > 0 ? static_cast<double>(options_.max_memory) : half_of_memory();
    const double needed = prepared.evaluator->memory(length);
    if (needed <= limit) return;
    const double least = prepare_bitset(prepared.normal)->memory(length);
    throw MemoryLimitError(fmt::format(
        "the backend {} would need about {}, more than the {} of --max-memory; {}", backend_.name,
        format_bytes(needed), format_bytes(limit),
        least <= limit ? "--backend bitset would do"
                       : "no backend would do, as bitset needs " + format_bytes(least)));
  }

  Formula formula_;
  Backend backend_;
  Options options_;
  std::uint64_t unpruned_length_ = 3;  // FIRST and LAST take a step
  std::map<std::uint64_t, std::unique_ptr<Prepared>> prepared_;
  std::vector<Bits> verdicts_;
  std::vector<Summary> summaries_;
  std::optional<Counts> counts_;
};

Checker::Checker(Formula formula, std::string_view backend, Options options)
    : state_(std::make_unique<State>(std::move(formula), backend, options)) {}
Checker::Checker(Checker&& other) noexcept = default;
Checker& Checker::operator=(Checker&& other) noexcept = default;
Checker::~Checker() = default;

const std::vector<Bits>& Checker::verdicts(const Trace& trace) { return state_->verdicts(trace); }
const std::vector<Summary>& Checker::summaries(const Trace& trace) {
  return state_->summaries(trace);
}
const std::optional<Counts>& Checker::counts() const { return state_->counts(); }

}  // namespace ltlpath
