// A rank's range of positions is one tile of the bitset program. It touches only that range of the
// mapped trace, and exchanges with other ranks what threads exchange between tiles.
#include "algorithms/distributed/distributed.hpp"

#include <mpi.h>

#include <algorithm>

#include "algorithms/bitset/tile_runner.hpp"

namespace ltlpath::mpi {
namespace {

using namespace bitset;

/// MPI counts in an int.
constexpr std::size_t kMessageWords = std::size_t{1} << 27U;

struct Range {
  std::size_t begin;
  std::size_t end;

  [[nodiscard]] std::size_t size() const { return end - begin; }
  [[nodiscard]] Range within(Range other) const {
    const std::size_t first = std::max(begin, other.begin);
    return {first, std::max(first, std::min(end, other.end))};
  }
};

/// Splits the words into whole blocks. Ranks beyond the number of blocks get nothing.
struct Partition {
  explicit Partition(std::size_t length) : words(Bits::words_for(length)) {
    int size = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    active = static_cast<int>(std::min<std::size_t>(size, words / kBlockWords));
  }

  [[nodiscard]] Range of(int owner, bool backward = false) const {
    const auto edge = [&](int i) {
      return words / kBlockWords * std::min(i, active) / active * kBlockWords;
    };
    return backward ? Range{words - edge(owner + 1), words - edge(owner)}
                    : Range{edge(owner), edge(owner + 1)};
  }

  std::size_t words;
  int rank = 0;
  int active = 0;
};

class Messages {
 public:
  explicit Messages(Traffic& traffic) : traffic_(traffic) {}

  void send(const Word* words, std::size_t count, int to) {
    for (std::size_t done = 0; done < count; done += kMessageWords) {
      const auto size = static_cast<int>(std::min(kMessageWords, count - done));
      MPI_Isend(words + done, size, MPI_UINT64_T, to, 0, MPI_COMM_WORLD, &pending_.emplace_back());
      ++traffic_.messages;
      traffic_.bytes += sizeof(Word) * size;
    }
  }

  void receive(Word* words, std::size_t count, int from) {
    for (std::size_t done = 0; done < count; done += kMessageWords) {
      const auto size = static_cast<int>(std::min(kMessageWords, count - done));
      MPI_Irecv(words + done, size, MPI_UINT64_T, from, 0, MPI_COMM_WORLD,
                &pending_.emplace_back());
    }
  }

  void wait() {
    MPI_Waitall(static_cast<int>(pending_.size()), pending_.data(), MPI_STATUSES_IGNORE);
    pending_.clear();
  }

 private:
  Traffic& traffic_;
  std::vector<MPI_Request> pending_;
};

class RankLink final : public Link {
 public:
  RankLink(const Partition& partition, bool backward, Traffic& traffic)
      : partition_(partition), backward_(backward), messages_(traffic) {}

  /// A prefix maximum by doubling. MPI_Exscan runs in one direction only, and hides its messages.
  Word exchange(const Instruction& /*instruction*/, Word offer) override {
    const auto exists = [&](int rank) { return rank >= 0 && rank < partition_.active; };
    Word earlier = 0;
    for (int distance = 1; distance < partition_.active; distance *= 2) {
      const int onward = backward_ ? -distance : distance;
      const Word known = std::max(earlier, offer);
      Word received = 0;
      if (exists(partition_.rank + onward)) messages_.send(&known, 1, partition_.rank + onward);
      if (exists(partition_.rank - onward))
        messages_.receive(&received, 1, partition_.rank - onward);
      messages_.wait();
      earlier = std::max(earlier, received);
    }
    return earlier;
  }

  /// Words are numbered along the pass, from `lag` words before the trace.
  void exchange_words(const Instruction& instruction, const Tile& /*tile*/, const Word* operand,
                      std::span<Word> earlier) override {
    const std::size_t lag = instruction.amount / 64 + 1;
    const auto owned = [&](int rank) {
      const Range range = partition_.of(rank, backward_);
      return Range{range.begin + lag, range.end + lag};
    };
    const auto wanted = [&](int rank) {
      const Range range = partition_.of(rank, backward_);
      return Range{range.begin, range.begin + std::min(lag, range.size() + 1)};
    };
    const Range mine = owned(partition_.rank);
    const Range needed = wanted(partition_.rank);
    std::fill_n(earlier.begin(), needed.within({0, lag}).size(), delay_fill(instruction));
    for (int other = 0; other < partition_.active; ++other) {
      if (const Range out = wanted(other).within(mine); out.size() > 0) {
        messages_.send(operand + (out.begin - mine.begin), out.size(), other);
      }
      if (const Range in = needed.within(owned(other)); in.size() > 0) {
        messages_.receive(&earlier[in.begin - needed.begin], in.size(), other);
      }
    }
    messages_.wait();
  }

 private:
  const Partition& partition_;
  bool backward_;
  Messages messages_;
};

class Distributed final : public Evaluator {
 public:
  Distributed(const Formula& formula, Traffic& traffic)
      : terms_(lower(formula)), traffic_(traffic) {}

  void evaluate(const Problem& problem, std::span<Bits> verdicts) override {
    const Partition partition(problem.length);
    run(compile(terms_, Output::Verdicts), problem, partition, verdicts);
    Traffic gathering;
    Messages messages(gathering);
    for (Bits& column : verdicts) {
      for (int owner = 1; owner < partition.active; ++owner) {
        const Range range = partition.of(owner);
        if (partition.rank == owner) messages.send(&column.words()[range.begin], range.size(), 0);
        if (partition.rank == 0)
          messages.receive(&column.words()[range.begin], range.size(), owner);
      }
      messages.wait();
      fill_range(column.words().data(), column.size(), 64 * partition.words, false);
    }
  }

  void summarize(const Problem& problem, std::span<Summary> summaries) override {
    const std::vector<PartialSummary> own =
        run(compile(terms_, Output::Summaries), problem, Partition(problem.length), {});
    std::vector<PartialSummary> all(own.size());
    static_assert(sizeof(PartialSummary) == 2 * sizeof(std::int64_t));
    MPI_Reduce(own.data(), all.data(), static_cast<int>(2 * own.size()), MPI_INT64_T, MPI_MIN, 0,
               MPI_COMM_WORLD);
    for (std::size_t i = 0; i < all.size(); ++i) summaries[i] = all[i].finish();
  }

  [[nodiscard]] double memory(std::size_t length) const override {
    const Program program = compile(terms_, Output::Summaries);
    return static_cast<double>((program.registers + program.temporaries) * sizeof(Word)) *
           static_cast<double>(Partition(length).of(0).size());
  }

 private:
  std::vector<PartialSummary> run(const Program& program, const Problem& problem,
                                  const Partition& partition, std::span<Bits> verdicts) {
    traffic_ = {};
    const Range own = partition.of(partition.rank);
    if (own.size() == 0) return std::vector<PartialSummary>(terms_.roots.size());

    ColumnTable table;
    const std::span<Word* const> columns =
        table.lay_out(program, problem, verdicts, own.begin, own.size());
    TileRunner runner;
    runner.prepare(program, terms_.roots.size(), columns, problem.length, own.size());
    for (const Pass& pass : program.passes) {
      RankLink link(partition, pass.backward, traffic_);
      runner.run(pass,
                 {own.begin, own.size(), 0, partition.of(partition.rank, pass.backward).begin},
                 link);
    }
    return runner.summaries();
  }

  Terms terms_;
  Traffic& traffic_;
};

}  // namespace

std::unique_ptr<Evaluator> prepare_distributed(const Formula& formula, Traffic& traffic) {
  return std::make_unique<Distributed>(formula, traffic);
}

}  // namespace ltlpath::mpi
