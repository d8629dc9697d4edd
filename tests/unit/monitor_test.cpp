// However the input is cut, the monitor gives what check gives, as early as the rows allow.
#include <set>

#include "checking/court.hpp"
#include "checking/monitor/feeding.hpp"
#include "checking/patterns.hpp"
#include "tests/unit/logs.hpp"

namespace ltlpath::test {
namespace {

/// A watcher that evaluates before each piece is read, as it does on a slow input.
struct Watching {
  Watching(const Formula& formula, const WatchOptions& options)
      : formula(formula),
        watcher(formula, options,
                {[this](const Violation& violation, const Places& /*place*/) {
                   violations.push_back(violation);
                 },
                 [this](std::size_t trace, std::string_view more) { digits[trace] += more; }}) {}

  Totals run(
      const Pull& pull, const ReadOptions& options, End end,
      const std::function<void()>& at_pause = [] {}) {
    Source source(
        [&](char* into, std::size_t size) {
          watcher.evaluate();
          at_pause();
          return pull(into, size);
        },
        true);
    return close_with(watcher, end,
                      read_trace(source, formula.atoms(), reading_into(watcher, formula, options)));
  }

  const Formula& formula;
  Watcher watcher;
  std::vector<Violation> violations;
  std::map<std::size_t, std::string> digits;
};

Trace first_rows_of(const Trace& trace, std::size_t length) {
  Trace part = slice(trace, 0, length);
  if (trace.stamps())
    part.set_stamps(Stamps({ticks_of(trace).begin(), ticks_of(trace).begin() + length}));
  return part;
}

/// Each report is of a false position, and each stretch of those has one.
void require_reports(const std::vector<Violation>& violations, std::size_t trace,
                     const std::string& watched) {
  std::set<std::size_t> positions;
  for (const Violation& violation : violations) {
    if (violation.trace != trace) continue;
    RC_ASSERT(watched.at(violation.position) == '0');
    RC_ASSERT(positions.insert(violation.position).second);
  }
  for (std::size_t first = watched.find('0'); first != std::string::npos;) {
    const std::size_t end = watched.find_first_not_of('0', first);
    RC_ASSERT(positions.lower_bound(first) != positions.lower_bound(end));
    first = watched.find('0', end);
  }
}

/// With a dot at each position that is not watched.
std::string watched_digits(const Formula& formula, const Trace& trace, At at, End end,
                           bool is_over) {
  const NodeId root = formula.properties()[0].root;
  std::string digits = digits_of(formula, watched_part(formula, root), trace, end);
  for (std::size_t i = 0; i < digits.size() && watched_part(formula, root) == root && at != At::All;
       ++i) {
    if (at == At::First ? i > 0 : !is_over || i + 1 < digits.size()) digits[i] = '.';
  }
  return digits;
}

TEST(Monitor, GivesWhatCheckGivesHoweverTheInputIsCut) {
  holds_for_all(6, [] {
    const bool timed = any_in(0, 1) == 1;
    const Formula formula = parse_formula(any_formula_text(timed));
    const NodeId root = formula.properties()[0].root;
    std::vector<Trace> traces;
    for (std::size_t count = any_of<std::size_t>({1, 1, 3}); traces.size() < count;)
      traces.push_back(any_short_trace(timed, any_of<std::size_t>({6, 40, 40, 700})));
    const std::string csv = as_log(traces, true);
    const At at = any_of<At>({At::First, At::Last, At::All});
    const End end = any_of<End>({End::Closed, End::Open});
    const WatchOptions options{{.at = at}, any_in(0, 1) == 1, any_in(0, 2) == 0};
    const ReadOptions reading{.load = {.time = timed ? "t" : ""}, .group_by = "g"};

    Watching watching(formula, options);
    std::size_t pauses = 0;
    const auto at_pause = [&] {
      if (++pauses % (1 + csv.size() / 200) != 0) return;
      for (std::size_t i = 0; i < watching.watcher.traces(); ++i) {
        const Outcome so_far = watching.watcher.outcome(i, 0);
        const Trace rows = first_rows_of(traces[i], so_far.length);
        const std::string open = digits_of(formula, root, rows, End::Open);
        RC_ASSERT(so_far.verdict == verdict_at(at, open));
        require_reports(watching.violations, i,
                        watched_digits(formula, rows, at, End::Open, false));
        RC_ASSERT(!options.shows_digits || watching.digits[i] == open.substr(0, open.find('?')));
      }
    };
    const std::size_t piece = csv.size() < 200 ? any_of<std::size_t>({1, 30})
                                               : csv.size() / any_of<std::size_t>({2, 10, 40});
    const Totals totals =
        watching.run(in_pieces(csv, piece, any_in(0, 1000)), reading, end, at_pause);

    Source whole(in_pieces(csv, csv.size()));
    Totals wanted;
    const VerdictTable table = Court(formula, {.check = {.at = at, .end = end}, .cut_short = true})
                                   .table(read_trace(whole, formula.atoms(), reading), wanted);
    RC_ASSERT(totals.cut_short == wanted.cut_short);
    for (std::size_t i = 0; i < traces.size(); ++i) {
      const Outcome outcome = watching.watcher.outcome(i, 0);
      const std::string digits = digits_of(formula, root, traces[i], end);
      RC_ASSERT(outcome.verdict == table.verdicts[i] &&
                outcome.is_vacuous == (table.vacuous[i] == 1));
      RC_ASSERT(!options.needs_first_false ||
                outcome.first_false.value_or(std::string::npos) == digits.find('0'));
      RC_ASSERT(!options.shows_digits || watching.digits[i] == digits);
      require_reports(watching.violations, i, watched_digits(formula, traces[i], at, end, true));
    }
  });
}

/// The digits of each trace, or the error.
std::string watched_bytewise(const std::string& bytes, const std::string& text,
                             const ReadOptions& options) {
  const Formula formula = parse_formula(text);
  Watching watching(formula, {.shows_digits = true});
  const std::string error =
      error_of([&] { watching.run(in_pieces(bytes, 1), options, End::Closed); });
  watching.watcher.evaluate();
  return watching.digits[0] + (error == "no error" ? "" : " " + error);
}

TEST(Monitor, ReadsEachFormatAByteAtATimeAsCheckDoes) {
  using namespace std::string_literals;
  const ReadOptions timed{.load = {.time = "t"}};
  for (const auto& [bytes, text, options] :
       std::vector<std::tuple<std::string, std::string, ReadOptions>>{
           {"\xEF\xBB\xBFp,q\r\n1,0\r\n0,1\r\n1,1", "p S q", {}},
           {"p,q\r1,0\r0,1\r", "p U q", {}},
           {"p\0\n\0"s + "1\0\n\0"s + "0\0\n\0"s, "p", {}},
           {"\n# made by hand\nBench 4;;\n\nt;p;x\n0;1;2\n1;0;3\n;;\n", "p & x > 1", {}},
           {"Run,12\nday,Monday\nt,p,x\n0,1,2\n1,0,3\n", "p", {}},
           {"# p,q\n1,0\n0,1\n", "X q", {}},
           {"p  q\n1  0\n0  1\n", "X q", {}},
           {"s,p\n\"a\nb\",1\nc,0\n", "p & s != 'c'", {}},
           {"x;p\n1;1\n1,250;1\n3;0\n2,5;1\n", "x < 2", {}},
           {"x\tp\n1.250\t1\n2.5\t1\n", "x < 2", {}},
           {"x,p\n\"1,250\",1\n\"2,5\",1\n", "x < 2", {}},
           {"t;p\n1;0\n1,500;0\n2,25;1\n", "F[0,1] p", timed},
           {"x,y\nNA,NA\na,NA\n", "x == y", {}},
           {"t,p\n1,1\n2,0\n2.5,0\n2.75,0\n3.001,0\n4,0\n", "O[0,2] p", timed},
           {"x,y\n1,\n,2\n3,\n", "prev(x) < y", {.load = {.missing = Missing::Wait}}},
           {"{\"p\":true}\n\n{\"p\":false}", "p", {}},
           {"starting up\nready\n{\"p\":true}\n{\"p\":false}\n", "p", {}},
           {"[\n  {\n    \"p\": true\n  },\n  {\n    \"p\": false\n  }\n]\n", "p", {}},
           {"@1 p\n@1\n@4 q()\n", "p | O[0,2] q", {}},
           {"\n$timescale 1ns $end\n$var wire 1 ! p $end $var wire 4 \" n $end\n$enddefinitions "
            "$end\n"
            "#0 1! b1 \"\n#5\n0!\nb11\n\"\n#20\n1!\n",
            "p | n > 2 & Y[0,5ns] p",
            {}}}) {
    const Formula formula = parse_formula(text);
    Source whole(in_pieces(bytes, bytes.size()));
    const Trace trace = read_trace(whole, formula.atoms(), reading_for(formula, options)).trace;
    EXPECT_EQ(watched_bytewise(bytes, text, options), expected(formula, trace)) << bytes;
  }
}

TEST(Monitor, NeedsNoMoreThanTheHeaderAndAWholeRow) {
  const Formula formula = parse_formula("p");
  for (const std::string start :
       {"p\n0\n", "p;x\r\n0;1,5\r\n", "{\"p\":0}\n", "@1\n", "s,p\nab,no\n",
        "$var wire 1 ! p $end $enddefinitions $end\n#0 0! #1\n"}) {
    Watching watching(formula, {});
    const Pull pull = in_pieces(start, 1);
    std::size_t taken = 0;
    watching.run(
        [&](char* into, std::size_t size) {
          EXPECT_EQ(watching.violations.size(), taken++ < start.size() ? 0 : 1) << start;
          return pull(into, size);
        },
        {}, End::Open);
  }
}

TEST(Monitor, GivesAllVerdictsBeforeABadRow) {
  EXPECT_THAT(watched_bytewise("p\n1\n0\nmaybe\n1\n", "p", {}),
              testing::StartsWith("10 line 4, column 1"));
  const Formula formula = parse_formula("G p");
  for (const std::string rest : {"x,1\n", "1\n", "1,0\n"}) {
    Watching watching(formula, {});
    const std::string csv = "p,t\n1,1\n0,2\n1,3\n" + rest + "0,9\n";
    const Pull at_once = [&, done = false](char* into, std::size_t size) mutable {
      return std::exchange(done, true) ? 0 : csv.copy(into, size);
    };
    EXPECT_THAT(error_of([&] { watching.run(at_once, {.load = {.time = "t"}}, End::Closed); }),
                HasSubstr("line 5"));
    watching.watcher.evaluate();
    EXPECT_THAT(watching.violations, testing::ElementsAre(Violation{0, 0, 1}));
  }
}

std::vector<Violation> feed_digits(Monitor& monitor, std::string_view p, std::string_view q) {
  std::array<std::vector<std::int64_t>, 2> values;
  for (std::size_t i = 0; i < p.size(); ++i)
    values[0].push_back(p[i] - '0'), values[1].push_back(q[i] - '0');
  Columns columns;
  columns.add("p", values[0]);
  columns.add("q", values[1]);
  return monitor.feed(columns);
}

TEST(Monitor, ReportsAViolationWhileAnEarlierPositionIsUndecided) {
  using testing::ElementsAre;
  Monitor monitor(parse_formula("G ((p -> F (p & q)) & (q -> p))"));
  EXPECT_THAT(feed_digits(monitor, "100", "001"), ElementsAre(Violation{0, 0, 2}));
  EXPECT_THAT(feed_digits(monitor, "0000", "1101"), ElementsAre(Violation{0, 0, 6}));
  EXPECT_EQ(monitor.verdict(0, 0), Verdict::False);
  EXPECT_THAT(monitor.close(), ElementsAre(Violation{0, 0, 0}));
  EXPECT_THAT(error_of([&] { monitor.close(); }), HasSubstr("closed"));
}

TEST(Monitor, KeepsOnlyTheRowsThatItNeeds) {
  const std::string ones(2000, '1');
  const std::string zeros(2000, '0');
  const auto outcome_of = [&](const char* text) {
    Monitor monitor(parse_formula(text), {.max_memory = 4096});
    return error_of([&] {
      for (int i = 0; i < 20; ++i) feed_digits(monitor, ones, zeros);
    });
  };
  for (const char* text : {"G (p -> F[0,50] !q)", "G (p S[3,inf] q | H O[0,9] p)",
                           "G p & G (q -> X[4] Y p) & F[0,3] p", "p U[0,5] O q"})
    EXPECT_EQ(outcome_of(text), "no error") << text;
  EXPECT_THAT(outcome_of("G (p -> F q)"),
              AllOf(HasSubstr("--max-memory"), HasSubstr("position 0 is still undecided")));
  EXPECT_THAT(outcome_of("G O[0,1000000] p"), HasSubstr("a past operator looks back"));
  EXPECT_THAT(error_of([] { Monitor(parse_formula("p"), {.load = {.sort = true}}); }),
              HasSubstr("--sort needs the whole file"));
}

}  // namespace
}  // namespace ltlpath::test
