// Random formulas and logs for the tests of many traces, open ends and the monitor.
#pragma once

#include <fmt/format.h>

#include "checking/explain.hpp"
#include "generators/random.hpp"
#include "lib/trace/columns.hpp"
#include "tests/unit/arbitrary.hpp"

namespace ltlpath::test {

/// Over p0 to p3, in every operator, and often in the shapes that a monitor takes apart. With
/// `timed`, its bare bounds are meant as time.
inline std::string any_formula_text(bool timed) {
  const auto part = [&] {
    if (any_in(0, 11) == 0)
      return any_of<std::string>({"(LAST | p0)", "Y FIRST", "X[2] Z[3] p1", "O[0,2 rows] F p2"});
    return '(' +
           printed(generate_formula(
               {.family = "every-operator",
                .shape = any_of(kShapes),
                .logic = timed ? "timed" : any_of<std::string>({"past", "bounded"}),
                .leaves = any_in(1, 5),
                .bound = any_of<std::uint64_t>({2, 5, 9, 70}),
                .seed = any_in(0, 1000000)})) +
           ')';
  };
  std::string text = any_of<std::string>(
      {"#", "#", "#", "G #", "G (# -> #)", "# -> #", "G # & G #", "# & G (# & G #)"});
  for (std::size_t at = 0; (at = text.find('#')) != std::string::npos;) text.replace(at, 1, part());
  RC_LOG() << text << '\n';
  return text;
}

/// Its stamps start at 0.
inline Trace any_short_trace(bool timed, std::size_t longest) {
  return generate_trace({.length = any_in(1, longest),
                         .density = any_of<double>({0.5, 0.5, 0.1, 0.9}),
                         .seed = any_in(0, 1000000),
                         .max_gap = timed ? std::optional(any_in(0, 4)) : std::nullopt});
}

/// The traces as CSV with the columns g and t, their rows interleaved or not. They first appear in
/// their order.
inline std::string as_log(const std::vector<Trace>& traces, bool interleaves) {
  Random random(any_in(0, 1000000));
  std::string csv = "g,t,p0,p1,p2,p3\n";
  std::vector<std::size_t> written(traces.size());
  std::vector<std::size_t> open;
  for (std::size_t started = 0; started < traces.size() || !open.empty();) {
    if (started < traces.size() && (open.empty() || (interleaves && random.one_in(2))))
      open.push_back(started++);
    const std::size_t at = written[open.back()] == 0 ? open.size() - 1 : random.below(open.size());
    const Trace& trace = traces[open[at]];
    const std::size_t row = written[open[at]]++;
    csv += fmt::format("c{},{}", open[at], trace.stamps() ? ticks_of(trace)[row] : 0);
    for (const auto& [atom, values] : trace.columns()) csv += values[row] ? ",1" : ",0";
    csv += '\n';
    if (row + 1 == trace.length()) open.erase(open.begin() + at);
  }
  return csv;
}

/// Gives the bytes in pieces of at most `most`.
inline Pull in_pieces(std::string_view bytes, std::size_t most, std::uint64_t seed = 1) {
  return [bytes, most, random = Random(seed)](char* into, std::size_t size) mutable {
    size = bytes.copy(into, std::min<std::size_t>(size, 1 + random.below(most)));
    bytes.remove_prefix(size);
    return size;
  };
}

inline std::string digits_of(const Formula& formula, NodeId root, const Trace& trace, End end) {
  std::string digits;
  evaluate_nodes(formula, {root}, trace, end)[0].bounds().append_digits(0, trace.length(), digits);
  return digits;
}

inline Verdict verdict_at(At at, std::string_view digits) {
  if (at != At::All) digits = digits.substr(at == At::First ? 0 : digits.size() - 1, 1);
  return verdict_of(digits.find_first_not_of('1') == std::string::npos,
                    digits.find('0') == std::string::npos);
}

}  // namespace ltlpath::test
