#include "tests/unit/reading.hpp"

namespace ltlpath::test {
namespace {

const std::string kWaveform =
    "$timescale 1 ns $end $scope module top $end $var wire 1 ! clk $end $var reg 4 # n [3:0] $end\n"
    "$scope module a $end $var wire 1 ! clk $end $var wire 1 $ p $end $var integer 8 i k $end "
    "$upscope $end\n"
    "$scope module b $end $var wire 1 % p $end $var real 64 r v $end $var string 0 s mode $end "
    "$upscope $end\n"
    "$upscope $end $enddefinitions $end\n"
    "#0 $dumpvars 0! b1 # 0$ x% b11111110 i r0.5 r sgo\\040on s $end\n"
    "#5 1! b10 # 1$ #10 0! 1% #15 1! b1111 # r2e1 r sidle s $comment 0$ $end #20 0! z%\n";

TEST(Vcd, SamplesEveryTimeStampOrJustBeforeEachRisingEdge) {
  EXPECT_EQ(read(kWaveform, "a.p & clk"), "01111 01010");
  EXPECT_EQ(read(kWaveform, "k == -2 & mode == 'go on' & n >= 2 & v > 10"),
            "11111 11100 01111 00011");
  EXPECT_EQ(read(kWaveform, "n == 2", {.load = {.clock = "clk"}, .keep = {.values = true}}),
            "01 n=2 ends at time 15 ns");
  EXPECT_EQ(read(kWaveform, "top.b.p", with(Missing::False)), "00110");
}

TEST(Vcd, AnEventHoldsOnlyWhenItFires) {
  EXPECT_EQ(read("$var event 1 ! e $end $enddefinitions $end #0 #1 1! #2 #3 1!", "e"), "0101");
}

TEST(Vcd, NamesThePlaceAndTheCause) {
  EXPECT_THAT(read(kWaveform, "p"), HasSubstr("'top.a.p' or 'top.b.p'"));
  EXPECT_THAT(read(kWaveform, "b.p"),
              AllOf(HasSubstr("time 0 ns, signal 'top.b.p'"), HasSubstr("--missing")));
  EXPECT_THAT(read(kWaveform, "n"), HasSubstr("not Boolean"));
  EXPECT_THAT(read(kWaveform + "#3", "clk"), HasSubstr("line 7: '#3' makes the time go backwards"));
  EXPECT_THAT(read(kWaveform + "1?", "clk"), HasSubstr("no variable has the code '?'"));
  EXPECT_THAT(read(kWaveform + "b10", "clk"), HasSubstr("ends inside"));
  EXPECT_THAT(read(kWaveform.substr(0, 90), "clk"), HasSubstr("no $end"));
  EXPECT_THAT(read(kWaveform, "clk", {.load = {.clock = "n"}}), HasSubstr("not a single bit"));
}

/// Declarations are separated by semicolons.
std::string dump(std::string variables, const std::string& changes) {
  for (std::size_t at = 0; (at = variables.find(';')) != std::string::npos;) {
    variables.replace(at, 1, " $end\n$var ");
  }
  return "$scope module top $end $var " + variables + " $end $upscope $end $enddefinitions $end\n" +
         changes;
}

TEST(Vcd, ComparesVectorsOfAnyWidthExactly) {
  const std::string top = "b1" + std::string(126, '0');
  const std::string wide = dump("wire 128 ! a;wire 128 % b",
                                "#0 " + top + "0 ! " + top + "1 % #1 " + top + "1 ! #2 b101 %");
  EXPECT_EQ(read(wide, "a == b"), "010");
  EXPECT_EQ(read(wide, "a < b"), "100");
  EXPECT_EQ(read(wide, "changed(a)"), "010");
  EXPECT_EQ(read(wide, "a == 0x80000000000000000000000000000001"), "011");
  EXPECT_EQ(read(wide, "a > 170141183460469231731687303715884105728"), "011");
  EXPECT_EQ(read(wide, "min(a, b) == b"), "011");
  const std::string ones(64, '1');
  EXPECT_EQ(read(dump("wire 65 ! a", "#0 b" + ones + " ! #1 b1" + std::string(64, '0') + " !"),
                 "a > 18446744073709551615"),
            "01");
  EXPECT_EQ(read(dump("integer 70 ! a", "#0 b111111" + ones + " ! #1 b100000" + ones + " !"),
                 "a == -1 & a == -571849066284996100097"),
            "10 01");
}

TEST(Vcd, KeepsTheStateBeforeTheFirstStamp) {
  EXPECT_EQ(read(dump("wire 1 ! p", "$dumpvars 1! $end #10 0!"), "p"), "10");
  EXPECT_EQ(read(dump("wire 1 ! p", "$dumpvars 1! $end #0 0! #1 1!"), "p"), "01");
  EXPECT_EQ(read(dump("wire 1 ! p", "1!"), "p"), "1");
}

TEST(Vcd, ADumpFiresNoEventAndDumpoffKnowsNothing) {
  EXPECT_EQ(read(dump("event 1 ! e", "#0 $dumpvars 1! $end #1 1! #2 $dumpall 1! $end"), "e"),
            "010");
  const std::string paused =
      dump("real 1 ! v;string 1 % s",
           "#0 r1.5 ! sa % #1 $dumpoff rNaN ! $end #2 $dumpon rNaN ! sb % $end");
  EXPECT_EQ(read(paused, "s != 'b' & v != 0", with(Missing::False)), "100 101");
  EXPECT_EQ(read(paused, "v > 1", with(Missing::Hold)), "110");
}

TEST(Vcd, JoinsABusThatIsDumpedInPieces) {
  EXPECT_EQ(read(dump("wire 1 a n [0];wire 1 b n[1]", "#0 0a 1b #1 1a #2 xb"),
                 "top.n == 2 & \"n[0]\"", with(Missing::False)),
            "011 100");
  EXPECT_EQ(read(dump("wire 4 a d [7:4];wire 4 b d [3:0]", "#0 b1 a b10 b"),
                 "d == 0x12 & \"d[7:4]\" == 1"),
            "1 1");
  EXPECT_EQ(read(dump("wire 4 a d [0:3];wire 4 b d [4:7]", "#0 b1 a b10 b"), "d == 0x12"), "1");
  EXPECT_THAT(read(dump("wire 1 a n [0];wire 1 b n [2]", "#0 0a 1b"), "n == 2"),
              HasSubstr("no column"));
  EXPECT_THAT(read(dump("wire 8 a m[0];wire 8 b m[1]", "#0 b0 a b1 b"), "m == 2"),
              HasSubstr("no column"));
  const std::string both =
      dump("wire 1 a x.n [0];wire 1 b x.n [1];wire 2 c y.n [1:0]", "#0 0a 1b b1 c");
  EXPECT_THAT(read(both, "n == 2"), HasSubstr("ambiguous: it could be 'top.x.n' or 'top.y.n'"));
  EXPECT_EQ(read(both, "x.n == 2 & y.n == 1"), "1 1");
}

TEST(Vcd, TakesTheOdditiesOfSimulators) {
  EXPECT_EQ(read(dump("wire 1 ! p;wire 0 H none", "#0\n1!\nb H\n#1\n0 !"), "p"), "10");
  EXPECT_EQ(
      read(dump("reg 2 a_long_code v", "#0\r\nb0b10 a_long_code\r\n#1 bLH\na_long_code"), "v == 2"),
      "10");
  EXPECT_THAT(read(dump("reg 2 H v", "#0\nb12 H"), "v == 2"),
              HasSubstr("line 3: 'b12' is not a value change"));
}

}  // namespace
}  // namespace ltlpath::test
