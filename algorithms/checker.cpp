#include "ltlpath/checker.hpp"

#include <fmt/format.h>

#include <forward_list>
#include <map>
#include <tuple>

#include "algorithms/builtin.hpp"
#include "lib/formula/bounds.hpp"
#include "lib/formula/normal_form.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/parallel/words.hpp"
#include "lib/support/machine.hpp"
#include "lib/support/text.hpp"
#include "lib/trace/columns.hpp"

namespace ltlpath {
namespace {

/// Bit i: whether the gap from position i to its neighbour is in the interval.
Bits gap_column(const Gap& gap, std::span<const std::int64_t> stamps) {
  Bits column(stamps.size());
  gather_into(column.words().data(), stamps.size(), [=](std::size_t i) {
    const std::size_t later = gap.to_previous ? i : i + 1;
    return later > 0 && later < stamps.size() &&
           gap.interval.contains(stamps[later] - stamps[later - 1]);
  });
  return column;
}

}  // namespace

class Checker::State {
 public:
  State(Formula formula, std::string_view backend, Options options)
      : formula_(std::move(formula)), backend_(find_backend(backend)), options_(options) {
    if (formula_.properties().empty()) throw Error("there is no formula to check");
    for (const Node& node : formula_.nodes()) {
      unpruned_length_ =
          std::max(unpruned_length_, (node.high == kUnbounded ? node.low : node.high) + 3);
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
    std::unique_ptr<Evaluator> evaluator = {};
    std::vector<std::optional<Gap>> gaps = {};  // by atom
  };
  /// The length, the time base and the step: all that a normal form depends on.
  using Shape = std::tuple<std::uint64_t, std::optional<TimeBase>, std::uint64_t>;

  template <class Call>
  void run(const Trace& trace, Call call) {
    const parallel::ThreadScope threads(options_.threads);
    const Prepared& prepared = prepare(trace);
    refuse_if_too_large(prepared, trace.length());
    std::forward_list<Bits> gaps;
    std::vector<const Bits*> atoms;
    for (const std::optional<Gap>& gap : prepared.gaps) {
      atoms.push_back(gap ? &gaps.emplace_front(gap_column(*gap, ticks_of(trace)))
                          : &trace.values(prepared.normal.atoms()[atoms.size()]));
    }
    counts_ = options_.count && backend_.counted ? std::optional(Counts{}) : std::nullopt;
    const parallel::CountScope counting(counts_ ? &*counts_ : nullptr);
    call(*prepared.evaluator, Problem{trace.length(), atoms, options_.audit, ticks_of(trace)});
  }

  const Prepared& prepare(const Trace& trace) {
    // Stamps with one step are rows in disguise. On a short trace that is not worth preparing for.
    constexpr std::size_t kLong = 256;
    const std::optional<Stamps>& stamps = trace.stamps();
    const std::uint64_t step = stamps && trace.length() >= kLong ? stamps->step() : 0;
    // Pruning depends on the length, but all lengths past the largest bound prune alike.
    const std::uint64_t length =
        step > 0 ? trace.length() : std::min<std::uint64_t>(trace.length(), unpruned_length_);
    const Shape shape{length, stamps ? std::optional(stamps->base()) : std::nullopt, step};
    if (const auto found = prepared_.find(shape); found != prepared_.end()) return *found->second;

    const TimeBase* base = time_base_of(trace);
    if (const auto refusal = refusal_of_time(backend_, formula_, base)) throw Error(*refusal);
    constexpr std::size_t kCachedNodes = std::size_t{1} << 12U;
    if (prepared_.size() * formula_.nodes().size() > kCachedNodes) prepared_.clear();
    auto prepared = std::make_unique<Prepared>(
        Prepared{normal_form(formula_, length, XorMode::Keep, base, step)});
    prepared->evaluator = backend_.prepare(prepared->normal);
    for (const Atom& atom : prepared->normal.atoms()) prepared->gaps.push_back(Gap::from(atom));
    return *(prepared_[shape] = std::move(prepared));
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
  std::map<Shape, std::unique_ptr<Prepared>> prepared_;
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
