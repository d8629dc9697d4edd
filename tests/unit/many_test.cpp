// Many traces in one pass, against each trace alone by the definitions.
#include <filesystem>

#include "checking/court.hpp"
#include "checking/patterns.hpp"
#include "lib/input/packed/packed.hpp"
#include "lib/simd/targets.hpp"
#include "tests/unit/logs.hpp"
#include "tests/unit/reading.hpp"

namespace ltlpath::test {
namespace {

Recording read_log(const std::string& csv, const Formula& formula, bool timed) {
  Source source(in_pieces(csv, csv.size()));
  return read_trace(source, formula.atoms(), {.load = {.time = timed ? "t" : ""}, .group_by = "g"});
}

void agrees_with_each_trace_alone(const std::string& backend, bool timed, std::size_t most_traces) {
  const Formula formula = parse_formula(any_formula_text(timed));
  const NodeId root = formula.properties()[0].root;
  std::vector<Trace> traces;
  for (std::size_t count = any_in(2, most_traces); traces.size() < count;)
    traces.push_back(any_short_trace(timed, any_of<std::size_t>({1, 4, 4, 20, 80})));
  const Recording recording = read_log(as_log(traces, any_in(0, 1) == 1), formula, timed);
  const CheckOptions options{backend,
                             {},
                             any_of<At>({At::First, At::Last, At::All}),
                             any_of<End>({End::Closed, End::Open})};

  Court court(formula, {.check = options, .cut_short = true});
  Outbox outbox([](Report& /*report*/) {});
  std::vector<std::pair<std::string, Outcome>> found(traces.size());
  court.hear(recording, outbox, [&](const Outcomes& outcomes, Outbox& /*outbox*/) {
    for (std::size_t i = 0; i < outcomes.slab->traces(); ++i) {
      auto& [digits, outcome] = found[outcomes.first_trace + i];
      outcome = outcomes.outcome(i, 0);
      if (outcomes.slab->traces() > 1)
        outcomes.properties[0].bounds.append_digits(outcomes.slab->start(i),
                                                    outcomes.slab->start(i + 1), digits);
    }
  });
  std::size_t cut_short = 0;
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const std::string open = digits_of(formula, root, traces[i], End::Open);
    const std::string wanted = options.end == End::Open ? open : expected(formula, traces[i]);
    const auto& [digits, outcome] = found[i];
    RC_ASSERT(digits.empty() || digits == wanted);
    RC_ASSERT(outcome.verdict == verdict_at(options.at, wanted));
    RC_ASSERT(outcome.first_false.value_or(std::string::npos) == wanted.find('0'));
    const std::optional<NodeId> premise = premise_of(formula, root, options.at);
    const bool never = premise && digits_of(formula, *premise, traces[i], options.end) ==
                                      std::string(wanted.size(), '0');
    RC_ASSERT(outcome.is_vacuous == (never && outcome.verdict == Verdict::True));
    cut_short +=
        outcome.verdict == Verdict::False && verdict_at(options.at, open) != Verdict::False ? 1 : 0;
  }
  RC_ASSERT(outbox.totals.cut_short.has_value() == (cut_short > 0));
}

TEST(ManyTraces, AgreeWithEachTraceAloneOnEveryBackend) {
  holds_for_all(3, [] {
    const Backend backend = any_of(backends());
    agrees_with_each_trace_alone(backend.name, backend.timed && any_in(0, 1) == 1, 8);
  });
}

TEST(ManyTraces, AgreeAcrossWordsOnEveryInstructionSet) {
  holds_for_all(1, [] {
    simd::force(any_of(simd::available()));
    agrees_with_each_trace_alone("bitset", any_in(0, 1) == 1, 100);
  });
  simd::force(simd::available().back());
}

TEST(ManyTraces, ComeInOrderFromManySlabsAndThreads) {
  const Formula formula = parse_formula("p0 U[0,3] (p1 & Y p2)");
  std::vector<std::size_t> lengths;
  std::size_t total = 0;
  for (Random random(1); total < 40000; total += lengths.back())
    lengths.push_back(1 + random.below(random.one_in(300) ? 9000 : 30));
  const Traces traces(generate_trace({.length = total}), lengths);
  const VerdictTable table = check_many(formula, traces, {"scan", {.threads = 3}});
  Checker alone(formula);
  for (std::size_t i = 0; i < traces.size(); ++i)
    ASSERT_EQ(table.of(0)[i] == Verdict::True, alone.summaries(traces.at(i))[0].first) << i;
}

TEST(ManyTraces, KeepTheirOwnTimeWhereTogetherTheyWouldOverflow) {
  const Formula formula = parse_formula("F[9000000000000000000,inf] p0");
  std::string csv = "g,t,p0\n";
  for (const char* end : {"9000000000000000000", "8999999999999999999", "9000000000000000001"})
    csv += fmt::format("{0},0,0\n{0},{0},1\n", end);
  Totals totals;
  EXPECT_THAT(Court(formula, {}).table(read_log(csv, formula, true), totals).verdicts,
              testing::ElementsAre(Verdict::True, Verdict::False, Verdict::True));
}

TEST(LongTrace, IsCutShortJustIfAnOpenEndLeavesItsViolationUndecided) {
  std::size_t settled = 0;
  std::size_t cut_short = 0;
  holds_for_all(2, [&] {
    const bool timed = any_in(0, 1) == 1;
    const Formula formula = parse_formula(any_formula_text(timed));
    const Recording recording{generate_trace({.length = 70000,
                                              .density = any_of<double>({0.5, 1e-4, 1 - 1e-4}),
                                              .seed = any_in(0, 1000000),
                                              .max_gap = timed ? std::optional(3) : std::nullopt})};
    const At at = any_of<At>({At::First, At::All});
    Totals closed;
    Totals open;
    Court(formula, {.check = {.at = at}, .cut_short = true}).table(recording, closed);
    Court(formula, {.check = {.at = at, .end = End::Open}}).table(recording, open);
    const bool is_violated = closed.verdict() == Verdict::False;
    RC_ASSERT(closed.cut_short.has_value() == (is_violated && open.verdict() != Verdict::False));
    if (is_violated) ++(closed.cut_short ? cut_short : settled);
  });
  EXPECT_GT(settled, 10);
  EXPECT_GT(cut_short, 0);
}

TEST(LongTrace, GivesTheVerdictsOfManyPropertiesOneAtATime) {
  std::string text;
  for (int i = 0; i < 260; ++i) text += fmt::format("G (p0 -> F[0,{}] p1)\n", i);
  const Formula formula = parse_specification(text, "test");
  const Recording recording{generate_trace({.length = 1U << 20U})};
  for (const End end : {End::Closed, End::Open}) {
    Court court(formula, {.check = {.end = end}, .every_verdict = true, .violations = true});
    Outbox outbox([](Report& /*report*/) {});
    court.hear(recording, outbox, [&](const Outcomes& outcomes, Outbox& /*outbox*/) {
      for (const std::size_t i : {0, 9, 259}) {
        EXPECT_EQ(outcomes.properties[i].bounds.lower.verdicts, nullptr);
        const NodeId root = formula.properties()[i].root;
        const auto wanted =
            evaluate_nodes(formula, {root, watched_part(formula, root)}, recording.trace, end);
        EXPECT_TRUE(*outcomes.verdicts(i).lower.verdicts == wanted[0].holds);
        EXPECT_TRUE(*outcomes.watched(i).upper.verdicts == wanted[1].may_hold());
      }
    });
    EXPECT_EQ(outbox.totals.traces, 1);
  }
}

TEST(ManyTraces, NeedOnlyTheMemoryOfOne) {
  const Traces traces(generate_trace({.length = 4000}), std::vector<std::size_t>(1000, 4));
  const Formula formula = parse_formula("p0 U p1");
  EXPECT_EQ(check_many(formula, traces, {"circuit", {.max_memory = 20000}}).verdicts,
            check_many(formula, traces).verdicts);
  EXPECT_THROW(check_many(formula, traces, {"circuit", {.max_memory = 10}}), MemoryLimitError);
}

TEST(ManyTraces, ComeFromColumnsInMemory) {
  const std::vector<std::string> cases{"b", "a", "b", "a"};
  const std::vector<double> speeds{1.5, 9, 2.5, 3};
  const std::vector<std::int64_t> times{0, 0, 10, 1};
  Columns columns;
  columns.add("case", cases);
  columns.add("speed", speeds);
  columns.add("t", times);
  const Formula formula =
      parse_specification("G (speed > 5 -> F[0,1] speed < prev(speed))\nF[0,5] speed > 2", "rules");
  const Traces traces = load_traces(columns, formula, "case", {.time = "t"});
  const VerdictTable table = check_many(formula, traces);
  EXPECT_EQ(traces.name(0), "b");
  EXPECT_THAT(table.verdicts,
              testing::ElementsAre(Verdict::True, Verdict::True, Verdict::False, Verdict::True));
  EXPECT_THAT(table.vacuous, testing::ElementsAre(1, 0, 0, 0));

  EXPECT_THAT(error_of([&] { (void)traces.at(2); }), HasSubstr("there is no trace 2"));
  EXPECT_THAT(error_of([&] { load_traces(columns, parse_formula("speed")); }),
              HasSubstr("row 0, column 'speed': '1.5' is not Boolean"));
  EXPECT_THAT(error_of([] {
                Traces(Trace(5), std::vector<std::size_t>{2, 2});
              }),
              HasSubstr("add up to the 5"));
}

std::string xes(const std::string& traces) {
  return "<?xml version='1.0'?>\n<log>\n" + traces + "</log>\n";
}
std::string attribute(const std::string& key, const std::string& value) {
  return fmt::format("<string key='{}' value='{}'/>", key, value);
}
std::string event(const std::string& name, const std::string& more = "") {
  return "<event>" + attribute("concept:name", name) + more + "</event>\n";
}
const std::string kIsA = "\"concept:name\" == 'a'";

TEST(Xes, HasATracePerElementWhateverItsName) {
  const std::string name = attribute("concept:name", "x &lt;&#65;");
  EXPECT_EQ(read(xes("<trace>" + name + event("a") + event("b") + "</trace><trace/>" + "<trace>" +
                     event("a") + name + "</trace><trace>" + event("b") + "</trace>"),
                 kIsA),
            "1010 x <A:10 x <A:1 4:0 note: left out 1 trace without events");
}

TEST(Xes, ReadsOnlyTheAttributesOfTracesAndEventsThemselves) {
  const std::string nested = "<list key='l'><values>" + attribute("n", "9") + "</values></list>";
  const std::string log = xes("<global scope='event'>" + attribute("n", "9") + "</global><trace>" +
                              attribute("n", "2") + event("a", nested + attribute("n", "1")) +
                              event("a", attribute("n", "3") + nested) + "</trace>");
  EXPECT_EQ(read(log, "n > \"case:n\""), "01 1:01");
  EXPECT_THAT(read(log, "nn > 0"), HasSubstr("there is no column 'nn'; the nearest are 'n'"));
  EXPECT_THAT(read(log, "l > 0"), HasSubstr("line 3, attribute 'l': the value is missing"));
}

TEST(Xes, UsesItsStampsOnlyIfAsked) {
  const auto at = [](const char* day) {
    return attribute("time:timestamp", fmt::format("1970-01-0{}T00:00:00Z", day));
  };
  const std::string log = xes("<trace>" + event("a", at("2")) + event("b", at("1")) + "</trace>");
  EXPECT_EQ(read(log, kIsA), "10 1:10");
  EXPECT_THAT(read(log, kIsA, {.needs_stamps = true}),
              AllOf(HasSubstr("line 4"), HasSubstr("--sort")));
  EXPECT_EQ(read(log, kIsA, {.load = {.sort = true}}), "01 1:01@0:0,86400");
}

TEST(Xes, TakesTheEncodingsThatToolsWrite) {
  const std::string body =
      "<xes:log xmlns:xes='x'><xes:trace><xes:event><xes:string key='s' "
      "value='\x80\xE9'/></xes:event></xes:trace></xes:log>";
  EXPECT_EQ(read("<?xml version='1.0' encoding='windows-1252'?><!-- > -->" + body, "s == '€é'"),
            "1 1:1");
  std::string wide = "\xFF\xFE";
  for (const char c :
       "<?xml version='1.0' encoding='UTF-16'?><log><trace>" + event("a") + "</trace></log>")
    wide += {c, 0};
  EXPECT_EQ(read(wide, kIsA), "1 1:1");
}

TEST(Xes, RefusesWhatIsMalformedWithItsLine) {
  const std::string start = "<trace>" + event("a");
  for (const auto& [log, message] : std::map<std::string, std::string>{
           {xes(start + "<event></trace>"), "line 4: malformed XML: mismatched tag"},
           {"<log>\n" + start, "line 3: the XML is cut short"},
           {xes(start + event("&nbsp;") + "</trace>"), "line 4: malformed XML: undefined entity"},
           {xes(start + "</trace>" + event("a")),
            "line 4: an <event> must stand directly in a <trace>"},
           {xes(start + event("a", attribute("concept:name", "b")) + "</trace>"),
            "line 4: duplicate key"},
           {"<!DOCTYPE log [\n<!ENTITY e 'a'>]><log><trace>" + event("&e;") + "</trace></log>",
            "line 1: a DOCTYPE"},
           {"<!DOCTYPE log SYSTEM 'x.dtd'><log><trace>" + event("a&e;") + "</trace></log>",
            "line 1: a DOCTYPE"},
           {xes("<trace/>"), "the trace is empty"}}) {
    EXPECT_THAT(read(log, kIsA), HasSubstr("error: " + message));
  }
}

}  // namespace
}  // namespace ltlpath::test
