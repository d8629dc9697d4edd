// A rank runs each pass of the bitset program on its own range of positions, in cache tiles, and
// touches only that range of the mapped trace.
//
// It needs the carries of the ranks before it, and cannot wait for them. So each rank first runs
// its last tile alone, which nearly always gives the carries that its whole range will. After the
// real run the ranks compare, and one whose guess was wrong runs again. Each such round settles one
// more rank and one more level of nesting, whichever are fewer.
#include "algorithms/distributed/distributed.hpp"

#include <mpi.h>

#include <algorithm>

#include "algorithms/bitset/pass_runner.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/trace/bit_ranges.hpp"

namespace ltlpath::mpi {
namespace {

using namespace bitset;

/// MPI counts in an int.
constexpr std::size_t kMessageWords = std::size_t{1} << 27U;

/// Splits the words into whole blocks. Ranks beyond the number of blocks get nothing.
struct Partition {
  explicit Partition(std::size_t length) : words(Bits::words_for(length)) {
    int size = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    active = static_cast<int>(std::min<std::size_t>(size, words / kBlockWords));
  }

  [[nodiscard]] Range of(int owner) const {
    const auto edge = [&](int i) {
      return words / kBlockWords * std::min(i, active) / active * kBlockWords;
    };
    return {edge(owner), edge(owner + 1)};
  }
  [[nodiscard]] bool is_active(int other) const { return other >= 0 && other < active; }

  std::size_t words;
  int rank = 0;
  int active = 0;
};

class Messages {
 public:
  explicit Messages(Traffic& traffic) : traffic_(traffic) {}

  void send(std::span<const Word> words, int to) {
    for (std::size_t done = 0; done < words.size(); done += kMessageWords) {
      const auto size = static_cast<int>(std::min(kMessageWords, words.size() - done));
      MPI_Isend(&words[done], size, MPI_UINT64_T, to, 0, MPI_COMM_WORLD, &pending_.emplace_back());
      ++traffic_.messages;
      traffic_.bytes += sizeof(Word) * size;
    }
  }

  void receive(std::span<Word> words, int from) {
    for (std::size_t done = 0; done < words.size(); done += kMessageWords) {
      const auto size = static_cast<int>(std::min(kMessageWords, words.size() - done));
      MPI_Irecv(&words[done], size, MPI_UINT64_T, from, 0, MPI_COMM_WORLD,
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

/// What the ranks before this one hand on, from what each leaves behind.
Carries exchange(const Pass& pass, Carries own, const Partition& partition, Traffic& traffic) {
  const int onward = pass.backward ? -1 : 1;
  const int rank = partition.rank;
  Carries before;
  before.reset(pass);
  Messages messages(traffic);
  for (std::size_t carry = 0; carry < pass.carries; ++carry) {
    if (partition.is_active(rank + onward)) messages.send(own.histories[carry], rank + onward);
    if (partition.is_active(rank - onward))
      messages.receive(before.histories[carry], rank - onward);
  }
  // A prefix maximum by doubling. MPI_Exscan runs in one direction only, and hides its messages.
  std::vector<Word> received(pass.carries);
  for (int distance = 1; distance < partition.active; distance *= 2) {
    if (partition.is_active(rank + onward * distance))
      messages.send(own.offers, rank + onward * distance);
    if (partition.is_active(rank - onward * distance))
      messages.receive(received, rank - onward * distance);
    messages.wait();
    before.include(received);
    own.include(received);
  }
  // Where an offer came from must not make a guess look wrong.
  const Range range = partition.of(rank);
  const std::size_t start = 64 * (pass.backward ? partition.words - range.end : range.begin);
  for (const Instruction& instruction : pass.instructions) {
    if (instruction.code == Code::Since) before.offers[instruction.carry] %= 2;
    if (instruction.code == Code::Window)
      before.offers[instruction.carry] = std::max<Word>(before.offers[instruction.carry], start);
  }
  return before;
}

bool on_any_rank(bool value) {
  int any = value ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &any, 1, MPI_INT, MPI_LOR, MPI_COMM_WORLD);
  return any != 0;
}

class Distributed final : public Evaluator {
 public:
  Distributed(const Formula& formula, Traffic& traffic)
      : terms_(lower(formula)),
        for_summaries_(compile(terms_, Output::Summaries)),
        traffic_(traffic) {}

  void evaluate(const Problem& problem, std::span<Bits> verdicts) override {
    const Partition partition(problem.length);
    run(compile(terms_, Output::Verdicts), problem, partition, verdicts);
    Traffic gathering;
    Messages messages(gathering);
    for (Bits& column : verdicts) {
      for (int owner = 1; owner < partition.active; ++owner) {
        const auto words =
            column.words().subspan(partition.of(owner).begin, partition.of(owner).size());
        if (partition.rank == owner) messages.send(words, 0);
        if (partition.rank == 0) messages.receive(words, owner);
      }
      messages.wait();
      fill_range(column.words().data(), column.size(), 64 * partition.words, false);
    }
  }

  void summarize(const Problem& problem, std::span<Summary> summaries) override {
    const Partition partition(problem.length);
    run(for_summaries_, problem, partition, {});
    std::vector<PartialSummary> own(summaries.size());
    for (std::size_t i = 0; i < own.size() && partition.is_active(partition.rank); ++i)
      own[i] = runner_.summary(i);
    std::vector<PartialSummary> all(own.size());
    static_assert(sizeof(PartialSummary) == 2 * sizeof(std::int64_t));
    MPI_Reduce(own.data(), all.data(), static_cast<int>(2 * own.size()), MPI_INT64_T, MPI_MIN, 0,
               MPI_COMM_WORLD);
    for (std::size_t i = 0; i < all.size(); ++i) summaries[i] = all[i].finish();
  }

  [[nodiscard]] double memory(std::size_t length) const override {
    return static_cast<double>(for_summaries_.temporaries * sizeof(Word)) *
           static_cast<double>(Partition(length).of(0).size());
  }

 private:
  void run(const Program& program, const Problem& problem, const Partition& partition,
           std::span<Bits> verdicts) {
    traffic_ = {};
    const parallel::ThreadScope alone(1);
    const Range own = partition.of(partition.rank);
    if (own.size() > 0) {
      runner_.prepare(program, problem, verdicts, terms_.roots.size(), own.size());
      runner_.lay_out(own);
    }
    for (const Pass& pass : program.passes) {
      if (own.size() > 0) {
        run_pass(pass, own, partition);
      } else {
        while (pass.carries > 0 && partition.active > 1 && on_any_rank(false)) {
        }
      }
    }
  }

  void run_pass(const Pass& pass, Range own, const Partition& partition) {
    if (pass.carries == 0 || partition.active == 1) return runner_.run(pass, own, nullptr);
    std::size_t tail = runner_.tile_words();
    for (const Instruction& instruction : pass.instructions) {
      if (instruction.code == Code::Delay || instruction.code == Code::Window)
        tail = std::min(tail + Bits::words_for(instruction.amount), own.size());
    }
    runner_.run(pass,
                pass.backward ? Range{own.begin, own.begin + tail} : Range{own.end - tail, own.end},
                nullptr);
    Carries guess = exchange(pass, runner_.after(pass), partition, traffic_);
    for (bool is_stale = true;;) {
      if (is_stale) {
        runner_.forget(pass);
        runner_.run(pass, own, &guess);
      }
      Carries before = exchange(pass, runner_.after(pass), partition, traffic_);
      is_stale = before != guess;
      guess = std::move(before);
      if (!on_any_rank(is_stale)) return;
    }
  }

  Terms terms_;
  Program for_summaries_;
  Traffic& traffic_;
  PassRunner runner_{{}};
};

}  // namespace

std::unique_ptr<Evaluator> prepare_distributed(const Formula& formula, Traffic& traffic) {
  return std::make_unique<Distributed>(formula, traffic);
}

}  // namespace ltlpath::mpi
