// Passes carries from tile to tile among threads.
//
// Threads take tiles in turn, and tile t waits at each temporal instruction until tile t - 1 has
// made its offer there. So the threads form a pipeline in which nothing is guessed or done twice,
// and a carry that crosses the whole trace costs no more than one that does not.
#pragma once

#include <atomic>

#include "algorithms/bitset/tile_runner.hpp"

namespace ltlpath::bitset {

class Relay {
 public:
  /// Gets ready for a pass on at most `threads` threads.
  void reset(const Pass& pass, std::size_t threads);

  /// The link of one thread, for the tiles thread, thread + team, and so on.
  class Member final : public Link {
   public:
    Member(Relay& relay, std::size_t thread, std::size_t team);
    void start_tile(std::size_t tile) { tile_ = tile; }

    Word exchange(const Instruction& instruction, Word offer) override;
    void exchange_words(const Instruction& instruction, const Tile& tile, const Word* operand,
                        std::span<Word> earlier) override;

   private:
    void await_turn(const Instruction& instruction);
    void pass_on(const Instruction& instruction);

    Relay& relay_;
    Word* own_;
    Word* previous_;
    std::size_t tile_ = 0;
    Word seen_ = 0;  // The previous thread has come at least this far.
  };

 private:
  /// By thread, on cache lines of their own: a count of offers made, then the carries.
  Bits mailboxes_;
  std::size_t mailbox_words_ = 0;
  std::size_t carries_ = 0;
  /// By carry, for delays of a word or more: a ring of the operand's latest words.
  std::vector<std::vector<Word>> histories_;
};

}  // namespace ltlpath::bitset
