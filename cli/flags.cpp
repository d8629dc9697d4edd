// Every flag, with its default and its help. The manual page is made from these too.
#include "bench/harness/build_info.hpp"
#include "bench/harness/runner.hpp"
#include "cli/commands.hpp"
#include "cli/flag_types.hpp"
#include "cli/interruptions.hpp"
#include "cli/manual.hpp"
#include "cli/terminal.hpp"
#include "lib/formula/bounds.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/simd/targets.hpp"
#include "lib/support/choices.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/cli.hpp"

namespace ltlpath::cli {
namespace {

class CommandLine {
 public:
  /// Adding flags takes as long as checking a million rows, so a command gets only its own.
  CommandLine(const Cluster& cluster, std::string_view command) : cluster_(cluster) {
    app_.set_version_flag("--version", fmt::format("ltlpath {}", bench::build_info().version));
    app_.get_formatter()->column_width(34);
    app_.require_subcommand(0, 1);
    app_.footer(
        "Exit status: 0 holds or agrees, 1 violated or disagrees, 2 any error, 3 undecided.\n\n"
        "Examples:\n"
        "  ltlpath check -f 'G (request -> F[0,5] grant)' log.csv --explain\n"
        "  ltlpath experiment all --profile quick --out results\n"
        "  ltlpath check --help");
    if (command != "monitor") add_check();
    if (command != "check") add_monitor();
    if (command == "check" || command == "monitor") return;
    add_compare();
    add_gen();
    add_draw();
    add_convert();
    add_experiment();
    add_tools();
  }

  int run(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& request) {
      return cluster_.rank == 0 ? app_.exit(request) : kSuccess;
    } catch (const CLI::ParseError& error) {
      throw Error(fmt::format("{}; see --help", error.what()));
    }
    if (!action_) throw Error("give a command, such as check or gen formula; see --help");
    const parallel::ThreadScope threads(threads_);
    return on_all_ranks_ || cluster_.rank == 0 ? action_() : kSuccess;
  }

 private:
  CLI::App& add_command(CLI::App& parent, Text name, Text help, Text examples,
                        const std::function<int()>& action) {
    CLI::App& command = *parent.add_subcommand(name, help);
    command.footer(examples.empty() ? "" : "Examples:\n" + examples);
    command.callback([this, action, name] {
      action_ = action;
      on_all_ranks_ = name == "check" || name == "experiment";
    });
    return command;
  }

  static void add_formulas(CLI::App& command, FormulaArguments& formulas) {
    for (const bool is_file : {false, true}) {
      add_parsed(command, is_file ? "-F,--file" : "-f,--formula", is_file ? "FILE" : "FORMULA",
                 is_file ? "A specification: one formula per line"
                         : "A formula; -f and -F can be repeated",
                 [&formulas, is_file](Text value) {
                   formulas.items.push_back({value, is_file});
                 })
          ->trigger_on_parse();
    }
    add_choice<Syntax>(command, "--syntax", formulas.syntax, kSyntaxNames,
                       "Whose syntax the formulas use");
  }

  void add_threads(CLI::App& command) {
    add_whole(command, "--threads", threads_, 1, parallel::kMaxThreads,
              "Default: the cores that it may use");
  }

  void add_time(CLI::App& command) {
    LoadOptions& load = check_.reading.load;
    command
        .add_option("--time", load.time, "The stamps: numbers or ISO 8601. Bounds are then in time")
        ->type_name("COLUMN");
    add_parsed(command, "--time-unit", "UNIT", fmt::format("Of numeric stamps: {}", kUnitNames),
               [&load](Text name) { load.time_unit = parse_time_unit(name); });
    command
        .add_option("--time-format", load.time_format, "Other spellings of dates, as for strptime")
        ->type_name("FORMAT");
    command.add_flag("--sort", load.sort, "Order each trace by time");
    command
        .add_option("--sample", load.sample,
                    "Positions on an even grid, each with the latest values")
        ->type_name("PERIOD");
    command.add_flag("--merge", check_.reading.merging,
                     "The files are one trace; STEM.column picks a file");
  }

  void add_reading(CLI::App& command, bool needs_file = true) {
    add_formulas(command, check_.formulas);
    CLI::Option* traces = command.add_option(
        "trace", check_.traces, "CSV, TSV, JSON, VCD, XES, @ events or .bits; - is standard input");
    traces->required(needs_file)->type_name("FILE");
    LoadOptions& load = check_.reading.load;
    add_choice<Missing>(command, "--missing", load.missing, kMissingNames,
                        "What an empty cell, absent key, x or z means");
    add_choice<Decimal>(command, "--decimal", load.decimal, kDecimalNames, "CSV: the decimal mark");
    command.add_option("--clock", load.clock, "VCD: one position per rising edge")
        ->type_name("SIGNAL");
    add_time(command);
    add_threads(command);
    add_parsed(command, "--instruction-set", "NAME", "Force one of those that `ltlpath info` lists",
               simd::force);
  }

  void add_groups(CLI::App& command) {
    command.add_option("--group-by", check_.reading.group_by, "One trace per value of this column")
        ->type_name("COLUMN");
  }

  void add_positions(CLI::App& command) {
    add_choice<At>(command, "--at", check_.check.at, kAtNames,
                   "Where the formula must hold; default: first");
    add_choice<End>(command, "--end", check_.check.end, kEndNames,
                    "open: more rows may follow, so a verdict can be undecided");
    add_groups(command);
  }

  void add_memory(CLI::App& command, Text action = "Refuse a backend that needs more") {
    add_parsed(command, "--max-memory", "SIZE", action + "; default: half the machine's",
               [this](Text value) { check_.check.options.max_memory = parse_memory_size(value); });
  }

  void add_check() {
    CLI::App& command =
        add_command(app_, "check", "Check formulas on traces",
                    "  ltlpath check -f 'G (request -> F[0,5] grant)' log.csv --explain\n"
                    "  ltlpath check -F rules.ltl --at all --output json flight.jsonl.gz\n"
                    "  ltlpath check -F rules.ltl --output csv cases.xes.gz\n"
                    "  ltlpath check -f 'G (count <= 10)' --clock clk --missing false dump.vcd",
                    [this] { return check(check_, cluster_); });
    add_reading(command);
    std::vector<std::string> names;
    for (const Backend& backend : backends()) names.push_back(backend.name);
    command.add_option("--backend", check_.check.backend, join(names) + "; default: bitset")
        ->type_name("NAME");
    add_positions(command);
    add_parsed(command, "--group", "VALUE", "Of many traces in a file, check only this one",
               [this](Text value) { check_.reading.keep.group = value; });
    add_choice<Format>(command, "--output", check_.format,
                       {"text", "json", "bits", "summary", "csv"},
                       "bits: the verdict at every position; csv: a row per trace");
    command.add_flag("--explain", check_.explain, "Say why");
    command.add_flag("--violations", check_.violations,
                     "List the stretches where it fails, or f does in G f");
    command
        .add_option("--plot", check_.picture, "Draw the signals and verdicts: .png, .pdf or .svg")
        ->type_name("FILE");
    command.add_flag("--stats", check_.stats, "Add the seconds spent reading and evaluating");
    command.add_flag("--count", check_.check.options.count,
                     "Add counted work, depth and contraction rounds");
    command.add_flag("--audit", check_.check.options.audit,
                     "Contraction: verify the paper's invariants after every step");
    add_memory(command);
  }

  void add_monitor() {
    CLI::App& command =
        add_command(app_, "monitor", "Report violations as the rows arrive",
                    "  controller | ltlpath monitor -f 'G (request -> F[0,5] grant)'\n"
                    "  ltlpath monitor -F rules.ltl --time t --follow --output json live.csv",
                    [this] { return monitor(check_, monitor_); });
    add_reading(command, false);
    add_positions(command);
    add_choice<Format>(command, "--output", check_.format, {"text", "json", "bits"},
                       "bits: each verdict of one formula, once those before it are decided");
    command.add_flag("--follow", monitor_.follow, "Wait for the file to grow");
    command.add_flag("--fail-fast", monitor_.fail_fast, "Exit at the first violation");
    add_memory(command, "Stop if the rows that must be kept need more");
  }

  void add_compare() {
    CLI::App& command = add_command(
        app_, "compare", "Run every backend: agreement, time, work, depth, speedup",
        "  ltlpath compare -f 'p0 U (p1 S p2)' trace.csv", [this] { return compare(check_); });
    add_reading(command);
    add_choice<Format>(command, "--output", check_.format, {"text", "json"},
                       "json: one object per backend");
    add_memory(command);
  }

  void add_convert() {
    CLI::App& command = add_command(app_, "convert",
                                    "Pack a trace's Boolean columns, or the atoms of some formulas",
                                    "  ltlpath convert log.csv -o log.bits\n"
                                    "  ltlpath convert flight.csv -F rules.ltl -o flight.bits",
                                    [this] { return convert(check_, output_); });
    add_reading(command);
    add_groups(command);
    command.add_option("-o,--out", output_, "The file to write")
        ->required()
        ->type_name("FILE.bits");
  }

  void add_gen() {
    CLI::App& gen = *app_.add_subcommand("gen", "Generate a seeded formula or trace");
    CLI::App& formula = add_command(gen, "formula", "Print a formula over p0, p1, ...",
                                    "  ltlpath gen formula --family live --shape right-comb "
                                    "--logic past --leaves 256 --atoms 64\n"
                                    "  ltlpath gen formula --family response-between",
                                    [this] { return gen_formula(formula_); });
    formula
        .add_option("--family", formula_.family,
                    "random (default), every-operator, live, steps, paper, a pattern, or another "
                    "of docs/experiments.md")
        ->type_name("NAME");
    formula
        .add_option("--shape", formula_.shape,
                    "left-comb, right-comb, zigzag, balanced or random (default)")
        ->type_name("NAME");
    formula.add_option("--logic", formula_.logic, "ltl (default), past, bounded or timed")
        ->type_name("NAME");
    add_whole(formula, "--leaves", formula_.leaves, 1, limits::kFormulaNodes, "Leaves of the tree");
    add_whole(formula, "--atoms", formula_.atoms, 1, limits::kColumns, "Distinct atoms");
    add_whole(formula, "--bound", formula_.bound, 0, kUnbounded / 2, "The largest bound");
    add_whole(formula, "--seed", formula_.seed, 0, kUnbounded, "The seed");
    add_threads(formula);

    CLI::App& trace =
        add_command(gen, "trace", "Write a random trace of p0, p1, ...",
                    "  ltlpath gen trace --length 1000000 --atoms 8 -o trace.bits", [this, &gen] {
                      if (gen.get_subcommand("trace")->count("--max-gap") > 0)
                        trace_.max_gap = max_gap_;
                      return gen_trace(trace_, output_);
                    });
    add_whole(trace, "--length", trace_.length, 1, limits::kPositions, "Positions");
    add_whole(trace, "--atoms", trace_.atoms, 1, limits::kColumns, "Columns");
    trace.add_option("--density", trace_.density, "The probability of a 1; default: 0.5")
        ->type_name("P");
    add_whole(trace, "--pins", trace_.pins, 0, limits::kPositions,
              "Evenly spread positions where p0 alternates and all else is false");
    add_whole(trace, "--max-gap", max_gap_, 0, kUnbounded / 2,
              "Add a column time, with gaps from 0 to this");
    add_whole(trace, "--seed", trace_.seed, 0, kUnbounded, "The seed");
    trace.add_option("-o,--out", output_, ".csv, .jsonl or .bits; default: CSV on standard output")
        ->type_name("FILE");
    add_threads(trace);
  }

  void add_draw() {
    CLI::App& command =
        add_command(app_, "draw", "Print a circuit or the steps of a contraction as Graphviz DOT",
                    "  ltlpath draw circuit -f '((a U b) U (c U d)) U e' --length 5 | dot -Tpdf -o "
                    "circuit.pdf\n"
                    "  ltlpath draw transducer -f 'p U[0,3] q' --left 01011101\n"
                    "  ltlpath draw contraction -f '(a U (b R c)) S (d U e)'",
                    [this] { return draw(draw_); });
    command.add_option("what", draw_.what, "What to draw")
        ->required()
        ->check(CLI::IsMember({"circuit", "transducer", "contraction"}));
    command.add_option("trace", draw_.trace, "The values of the atoms, if they matter")
        ->type_name("FILE");
    add_formulas(command, draw_.formulas);
    add_whole(command, "--length", draw_.length, 1, 1U << 16U, "Positions, without a trace");
    CLI::Option* left =
        command.add_option("--left", draw_.left, "transducer: the left operand, such as 0110")
            ->type_name("BITS");
    command.add_option("--right", draw_.right, "transducer: the right operand")
        ->type_name("BITS")
        ->excludes(left);
  }

  void add_experiment() {
    CLI::App& command =
        add_command(app_, "experiment", "Measure, and judge the paper's claims; a rerun resumes",
                    "  ltlpath experiment all --profile quick --out results\n"
                    "  ltlpath experiment my-sweep.json --out results",
                    [this] { return experiment(experiment_, cluster_); });
    std::vector<std::string> names{"all"};
    for (const auto& [name, definition] : bench::builtin_experiments()) names.push_back(name);
    command.add_option("name", experiment_.name, join(names) + ", or a .json file")->required();
    command.add_option("--profile", experiment_.profile, "Default: quick")
        ->check(CLI::IsMember({"quick", "full"}));
    command.add_option("--out", experiment_.directory, "Default: out/results")->type_name("DIR");
  }

  void add_tools() {
    CLI::App& plotting =
        add_command(app_, "plot", "Draw the figures and the report from stored results",
                    "  ltlpath plot results figures\n"
                    "  ltlpath plot results their-results figures",
                    [this] { return plot(words_); });
    plotting
        .add_option("directories", words_,
                    "The results, any from other machines to overlay, then where the figures go")
        ->required()
        ->expected(2, -1)
        ->type_name("DIR");
    add_command(app_, "info", "Print the build and the instruction sets as JSON", "", info);

    add_command(app_, "manual", "", "", [this] {
      print(manual_page(app_));
      return kSuccess;
    }).group("");
    CLI::App& cell = add_command(app_, bench::kCellCommand, "", "", [this] {
      bench::measure_into_journal(words_);
      return kSuccess;
    });
    cell.group("")->add_option("words", words_)->required();
  }

  const Cluster& cluster_;
  CLI::App app_{"Checks finite traces against LTL with past and bounds", "ltlpath"};
  std::function<int()> action_;
  bool on_all_ranks_ = false;
  int threads_ = 0;
  CheckArguments check_;
  MonitorArguments monitor_;
  FormulaRecipe formula_;
  TraceRecipe trace_;
  std::uint64_t max_gap_ = 0;
  DrawArguments draw_;
  ExperimentArguments experiment_;
  std::string output_;
  std::vector<std::string> words_;
};

}  // namespace

int run(int argc, char** argv, const Cluster& cluster) {
  const InterruptionGuard guard;
  try {
    const int status = CommandLine(cluster, argc > 1 ? argv[1] : "").run(argc, argv);
    flush_output();
    return status;
  } catch (const std::exception&) {
    cluster.before_error();
    tell(cluster.rank == 0 ? "error" : fmt::format("error on rank {}", cluster.rank),
         current_failure());
    return kFailure;
  }
}

}  // namespace ltlpath::cli

int ltlpath::run_command_line(int argc, char** argv) { return cli::run(argc, argv, {}); }
