#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "generators/random.hpp"
#include "lib/formula/operators.hpp"
#include "lib/support/limits.hpp"
#include "ltlpath/error.hpp"
#include "ltlpath/generate.hpp"
#include "ltlpath/parallel.hpp"

namespace ltlpath {
namespace {

constexpr int kDensityBits = 32;

/// 64 bits, each set with probability threshold / 2^32. Reading the threshold from its lowest
/// digit, an or with fair bits maps a probability p to (1 + p) / 2, and an and to p / 2.
std::uint64_t biased_word(Random random, std::uint64_t threshold) {
  if (threshold >> kDensityBits != 0) return ~0ULL;
  std::uint64_t word = 0;
  for (int digit = std::countr_zero(threshold); digit < kDensityBits; ++digit) {
    word = ((threshold >> digit) & 1U) != 0 ? word | random.next() : word & random.next();
  }
  return word;
}

std::size_t position_of(std::size_t pin, const TraceRecipe& recipe) {
  const std::size_t gaps = std::max<std::size_t>(recipe.pins - 1, 1);
  return (recipe.length - 1) / gaps * pin + std::min(pin, (recipe.length - 1) % gaps);
}

Stamps generate_stamps(const TraceRecipe& recipe, std::uint64_t max_gap) {
  if (max_gap > kMaxBound / recipe.length)
    throw Error("with such gaps the stamps could pass 2^63-1");
  // No atom has this index.
  Random random = Random(recipe.seed).branch(limits::kColumns);
  std::vector<std::int64_t> ticks(recipe.length);
  for (std::size_t i = 1; i < ticks.size(); ++i) {
    ticks[i] = ticks[i - 1] + static_cast<std::int64_t>(random.below(max_gap + 1));
  }
  return Stamps(std::move(ticks));
}

}  // namespace

Trace generate_trace(const TraceRecipe& recipe) {
  if (std::isnan(recipe.density) || recipe.density < 0 || recipe.density > 1) {
    throw Error("the density must be from 0 to 1");
  }
  if (recipe.atoms == 0 || recipe.atoms > limits::kColumns) {
    throw Error(fmt::format("the number of atoms must be from 1 to {}", limits::kColumns));
  }
  if (recipe.pins > recipe.length) throw Error("there cannot be more pins than positions");
  const auto threshold =
      static_cast<std::uint64_t>(std::llround(std::ldexp(recipe.density, kDensityBits)));
  Trace trace(recipe.length);
  for (std::size_t atom = 0; atom < recipe.atoms; ++atom) {
    const Random column = Random(recipe.seed).branch(atom);
    Bits values(recipe.length);
    parallel::for_each((recipe.length + 63) / 64, [&](std::size_t i) {
      const std::size_t used = std::min<std::size_t>(64, recipe.length - 64 * i);
      values.words()[i] = biased_word(column.branch(i), threshold) & (~0ULL >> (64 - used));
    });
    for (std::size_t pin = 0; pin < recipe.pins; ++pin) {
      values.set(position_of(pin, recipe), atom == 0 && pin % 2 == 1);
    }
    trace.add(fmt::format("p{}", atom), std::move(values));
  }
  if (recipe.max_gap) trace.set_stamps(generate_stamps(recipe, *recipe.max_gap));
  return trace;
}

}  // namespace ltlpath
