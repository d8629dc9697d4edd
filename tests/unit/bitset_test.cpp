// The bitset backend with tiny tiles and eager threads, on every instruction set.
#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "algorithms/bitset/engine.hpp"
#include "algorithms/bitset/program.hpp"
#include "lib/formula/normal_form.hpp"
#include "lib/parallel/quota.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/simd/targets.hpp"
#include "lib/trace/columns.hpp"
#include "tests/unit/arbitrary.hpp"

namespace ltlpath::test {
namespace {

/// Whether all verdicts and summaries equal those of scan.
bool agrees(const Formula& formula, const Trace& trace, const bitset::Tuning& tuning, int threads) {
  const Formula normal = normal_form(formula, trace.length());
  const std::vector<const Bits*> atoms = columns_of(normal, trace);
  const std::vector<Bits> wanted = Checker(formula, "scan").verdicts(trace);
  std::vector<Bits> verdicts(wanted.size(), Bits(trace.length()));
  std::vector<Summary> summaries(wanted.size());
  const parallel::ThreadScope scope(threads);
  const auto engine = bitset::make_engine(normal, tuning);
  engine->evaluate({trace.length(), atoms}, verdicts);
  engine->summarize({trace.length(), atoms}, summaries);
  return verdicts == wanted && std::ranges::equal(summaries, wanted, {}, {}, Summary::of);
}

bool agrees(const Formula& formula, const Trace& trace, std::size_t tile_words, int threads) {
  return agrees(formula, trace, {.tile_words = tile_words, .work_per_thread = 1}, threads);
}

class Bitset : public testing::TestWithParam<std::string> {
  void SetUp() override { simd::force(GetParam()); }
  void TearDown() override { simd::force(simd::available().back()); }
};

INSTANTIATE_TEST_SUITE_P(InstructionSet, Bitset, testing::ValuesIn(simd::available()),
                         [](const auto& info) { return info.param; });

TEST_P(Bitset, EqualsTheDefinitionsAcrossTileAndThreadBoundaries) {
  holds_for_all(3, [] {
    Formula formula = any_formula(10, {3, 40, 130, 700, 3000});
    if (any_in(0, 1) == 1) formula.append(any_formula(4, {70}));
    const Trace trace = any_trace({64, 256, 512, 1024});
    if (trace.length() < 600)
      RC_ASSERT(Checker(formula, "scan").verdicts(trace)[0].to_string() ==
                expected(formula, trace));
    const std::size_t tile_words = 8 * any_in(1, 3);
    RC_ASSERT(agrees(formula, trace, tile_words, static_cast<int>(any_in(1, 4))));
  });
}

TEST_P(Bitset, HandlesEveryBoundAtADensityThatLeavesWindowsBothFullAndEmpty) {
  for (std::size_t bound = 1; bound < 2200; bound += bound < 135 ? 1 : 63) {
    const Formula formula =
        parse_specification(fmt::format("O[0,{0}] p0\nG[0,{0}] !p0\nY[{0}] p0\nWX[{0}] p0\n!p1 "
                                        "U[{1},{0}] p0\np1 T[{1},{0}] !p0",
                                        bound, bound / 3),
                            "test");
    const Trace trace = generate_trace(
        {.length = 9001, .density = 1.0 / static_cast<double>(bound + 1), .seed = bound});
    ASSERT_TRUE(agrees(formula, trace, bound % 2 == 0 ? 16 : 64, 1 + bound % 2)) << bound;
  }
}

TEST_P(Bitset, CarriesOneEventAcrossTheWholeTrace) {
  constexpr std::size_t kLength = 5000;
  for (const std::size_t position : {0, 63, 64, 511, 512, 2500, 4608, 4999}) {
    Trace trace = generate_trace({.length = kLength, .density = 1});
    Bits event(kLength);
    event.set(position, true);
    trace.add("e", std::move(event));
    for (const char* text : {"p0 U e", "p0 S e", "e R !e", "G (p0 -> F e)", "H !e",
                             "p0 U (p1 U X e)", "F[0,3000] e", "O (e & F e)"}) {
      EXPECT_TRUE(agrees(parse_formula(text), trace, 8, 3)) << text << " with e at " << position;
    }
  }
}

TEST_P(Bitset, CombinesEveryPairOfBooleanOperatorsAlsoWithConstantTiles) {
  const Trace trace = generate_trace({.length = 3000, .atoms = 4});
  const std::array operators{"&", "& !", "|", "| !", "xor"};
  for (const char* third : {"p2", "O p2", "H p2", "Y[600] O p2", "O[0,9] H p2", "p3 S H p2"}) {
    for (const char* inner : operators) {
      for (const char* outer : operators) {
        const std::string pair = fmt::format("(p0 {} p1)", inner);
        for (const std::string& whole : {fmt::format("{} {} ({})", pair, outer, third),
                                         fmt::format("({}) {} {}", third, outer, pair)}) {
          ASSERT_TRUE(agrees(parse_formula(whole), trace, 8, 1)) << whole;
        }
      }
    }
  }
}

TEST(BitsetSections, GiveTheSameWithLessMemory) {
  std::size_t saving = 0;
  holds_for_all(3, [&] {
    Formula formula = parse_formula(
        "G ((O[0,2] p0 | Y p1) xor (p2 S p3 & H[0,70] p1) xor Z[3] p2 xor F (p0 T p1))");
    for (int i = 0; i < 3; ++i) formula.append(any_formula(6, {3, 40}));
    const Trace trace = any_trace({5000, 8192});
    const bitset::Tuning tuning{.tile_words = 8, .work_per_thread = 1, .waiting_words = 256};
    RC_ASSERT(agrees(formula, trace, tuning, static_cast<int>(any_in(1, 3))));
    const Formula normal = normal_form(formula, trace.length());
    saving += bitset::make_engine(normal, tuning)->memory(trace.length()) <
                      bitset::make_engine(normal, {})->memory(trace.length())
                  ? 1
                  : 0;
  });
  EXPECT_GT(saving, 30);
}

TEST(BitsetThreads, HandOverTheirCarriesWhenTheyGiveUp) {
  holds_for_all(2, [] {
    const bitset::Tuning tuning{.tile_words = 8, .work_per_thread = 1, .patience_seconds = 0};
    RC_ASSERT(agrees(any_formula(10, {3, 130, 3000}), any_trace({4096, 20000}), tuning, 3));
  });
}

TEST(Threads, RespectTheLeastQuotaOfTheControlGroupsAbove) {
  const std::string root = testing::TempDir() + "quota-" + std::to_string(getpid());
  const auto put = [&](const std::string& path, const char* text) {
    std::filesystem::create_directories(std::filesystem::path(root + path).parent_path());
    std::ofstream(root + path) << text;
  };
  put("/proc/self/cgroup", "0::/pod/box\n");
  put("/sys/fs/cgroup/pod/box/cpu.max", "max 100000\n");
  EXPECT_EQ(parallel::processor_quota(root), std::nullopt);
  put("/sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
  EXPECT_EQ(parallel::processor_quota(root), 3);
  put("/proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/docker/x\n");
  put("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
  put("/sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(parallel::processor_quota(root), 1);
  std::filesystem::remove_all(root);
}

TEST(Threads, SeeWhenMoreTasksWantToRunThanThereAreCores) {
  const std::string root = testing::TempDir() + "load-" + std::to_string(getpid());
  EXPECT_FALSE(parallel::is_machine_crowded(root));
  std::filesystem::create_directories(root + "/proc");
  for (const long more : {0, 1}) {
    std::ofstream(root + "/proc/loadavg")
        << "9000.5 1.33 1.42 " << sysconf(_SC_NPROCESSORS_ONLN) + more << "/9116 10264\n";
    EXPECT_EQ(parallel::is_machine_crowded(root), more == 1);
  }
  std::filesystem::remove_all(root);
}

bitset::Program program_for(const std::string& specification) {
  return bitset::compile(bitset::lower(normal_form(parse_specification(specification, "test"))),
                         bitset::Output::Summaries);
}

TEST(BitsetProgram, SharesSubformulasAcrossProperties) {
  const bitset::Program program = program_for("(p S q) & r\n!(p S q) | s\n!p T !q");
  ASSERT_EQ(program.passes.size(), 1);
  EXPECT_EQ(program.passes[0].carries, 1);
}

TEST(BitsetProgram, StoresAColumnOnlyWherePastAndFutureMeet) {
  EXPECT_EQ(program_for("G ((p & !q) -> F[0,9] (r U s))").temporaries, 0);
  EXPECT_EQ(program_for("G (p -> O q)").temporaries, 1);
}

TEST(BitsetProgram, FusesABooleanOperatorOnlyWithItsOneReader) {
  const auto fused = [](const std::string& specification) {
    return std::ranges::count(program_for(specification).passes.at(0).instructions, true,
                              &bitset::Instruction::feeds_next);
  };
  EXPECT_EQ(fused("(p & q) | r"), 1);
  EXPECT_EQ(fused("(p & q) | r\nY (p & q)"), 0);
}

TEST(BitsetProgram, ReusesBuffersAlongAComb) {
  std::string comb = "p";
  for (int i = 0; i < 200; ++i)
    comb = fmt::format("(a{} & b) {} ({})", i, i % 10 < 5 ? "U" : "S", comb);
  const bitset::Program program = program_for(comb);
  EXPECT_LE(program.registers, 6);
  EXPECT_LE(program.temporaries, 2);
}

}  // namespace
}  // namespace ltlpath::test
