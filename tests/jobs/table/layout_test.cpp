// Whole files of text: their encodings, their rows and their limits.

#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"
#include "tests/jobs/table/reading.hpp"
#include "tests/jobs/table/savings/savings.hpp"

namespace gumshoe::testing {
namespace {

namespace limits = jobs::limits;

TEST(K5, GivesTheSameRowsHoweverItIsSaved) {
  const jobs::Table clean = results(project_file("scenarios/euramet-em-k5/results.csv").bytes);
  ASSERT_EQ(clean.rows.size(), 306);
  EXPECT_EQ(texts(clean, "lab")[1], "GUM");
  EXPECT_EQ(numbers(clean, "value")[1], -8.0);
  EXPECT_EQ(standard_u(clean)[1], 26.5);
  EXPECT_EQ(clean.warnings.size(), 0);
  for (const jobs::SourceFile& file : k5_savings()) {
    SCOPED_TRACE(file.name);
    const jobs::Table table = jobs::read_results_table(file, {}, {.dates_matter = true});
    for (const char* column : {"point", "loop", "lab"})
      EXPECT_EQ(texts(table, column), texts(clean, column));
    for (const char* column : {"date", "value", "u", "k"})
      EXPECT_EQ(numbers(table, column), numbers(clean, column));
    EXPECT_EQ(table.warnings.size(), file.name == "capitals.csv" ? 1 : 0);
  }
}

TEST(Encodings, KeepNames) {
  const std::string table = "lab,value,u\nTÜBİTAK,1,1\nВНИИМ,2,1\n𠮷,3,1\n";
  for (const jobs::SourceFile& file : text_savings(table, ".csv")) {
    EXPECT_EQ(texts(results(file.bytes), "lab"), (Texts{"TÜBİTAK", "ВНИИМ", "𠮷"})) << file.name;
  }
  const jobs::Table western = results(
      "lab,value,u\nM\xC9TAS \x8A,\x96"
      "1,1\n");
  EXPECT_EQ(texts(western, "lab"), Texts{"MÉTAS Š"});
  EXPECT_EQ(numbers(western, "value"), Numbers{-1});
  EXPECT_EQ(texts(results("lab,value,u\n\xB5,1,1\nρ,1,1\n"), "lab"), (Texts{"µ", "ρ"}));
  EXPECT_TRUE(says(western.notes, "Windows-1252"));
  EXPECT_EQ(texts(results("lab,value,u\nMÉTAS,−1,1\nM\xC9TAS,1,1"), "lab"), Texts(2, "MÉTAS"));
}

TEST(Encodings, ThatAreBrokenAreRefusedAtTheirLine) {
  EXPECT_TRUE(says(refusal("\uFEFFlab,value,u\nA\xFF,1,1\n"), "t.csv:2: this is not valid UTF-8"));
  EXPECT_TRUE(says(refusal(std::string("lab,value,u\nA,1,1\n") + '\0'), "t.csv:3: this is binary"));
  EXPECT_TRUE(
      says(refusal(encoded("\uFEFFlab,value,u\n", "UTF-16LE") + 'A'), "not valid UTF-16LE"));
}

TEST(Names, StayText) {
  const jobs::Table table = results(
      "lab,value,u\nNA,1,1\n007,1,1\n\"A, \"\"B\"\"\",1,1\n=1+1,1,1\nA\x1B[2J,1,1\n\u200BP  "
      "TB\u00A0,1,1\n");
  EXPECT_EQ(texts(table, "lab"), (Texts{"NA", "007", "A, \"B\"", "=1+1", "A\uFFFD[2J", "P TB"}));
  for (const std::string slip : {"ptb", "PTB.", "PTB*", "P TB"}) {
    EXPECT_TRUE(
        says(results("lab,value,u\nPTB,1,1\n" + slip + ",1,1\n").warnings, "taken to be different"))
        << slip;
  }
  EXPECT_EQ(texts(results("lab,value,u\nＰＴＢ,1,1\n"), "lab"), Texts{"PTB"});
  EXPECT_TRUE(says(results("lab,value,u\nRV,1,1\nA,1,1\n").warnings, "If the row is a summary"));
  EXPECT_TRUE(says(results("lab,value,u\nA,1,1\nTotal,1,1\n").warnings, "looks like a summary"));
  EXPECT_TRUE(says(refusal("point,lab,value,u\nP,A,1,1\nP,C,1,1\n,B,1,1\n"),
                   "t.csv:4: point of 'B' is blank"));
}

TEST(Rows, ThatWereNotMeasuredAreReported) {
  const jobs::Table table =
      results("point,lab,value,u\nP,A,-,-\nP,B,1,1\nP,C,,\nP,D,–,\nP,E,n/a,\nP,F\n");
  EXPECT_EQ(texts(table, "lab"), Texts{"B"});
  EXPECT_EQ(table.warnings.size(), 5);
  EXPECT_TRUE(says(table.warnings, "t.csv:4: 'C' has no value at 'P' (not measured)"));
  EXPECT_TRUE(says(refusal("lab,value,u\nA,-,-\n"), "no row has a value"));
}

TEST(Rows, ThatMayBeResultsAreNeverTakenForFootnotes) {
  const std::string start = "lab,value,u\nA,1,1\nNational Institute of Standards,";
  EXPECT_TRUE(says(refusal(start + "12.3 mX,0.1 mX\n"), "t.csv:3: value of"));
  EXPECT_TRUE(says(results(start + ",\n").warnings, "t.csv:3: the row 'National"));
  EXPECT_TRUE(says(results("lab,value,u\nA,1,1\n#B,2,1\n").warnings, "is marked as a comment"));
}

TEST(Rows, ThatAreNoResultsAreLeftOut) {
  const jobs::Table table = results("# lab,value,u\nA,1,1\n");
  EXPECT_EQ(texts(table, "lab"), Texts{"A"});
  const jobs::Table pages = results("lab,value,u\nA,1,1\n\nlab,value,u\nB,2,1\n* provisional\n");
  EXPECT_EQ(texts(pages, "lab"), (Texts{"A", "B"}));
  EXPECT_EQ(pages.place(pages.rows[1]), "t.csv:5");
  EXPECT_TRUE(says(pages.notes, "footnote on line 6"));
}

TEST(Rows, ThatDoNotLineUpWithTheHeaderAreRefused) {
  EXPECT_TRUE(says(refusal("lab,value,u\nA,1,5,0,3\n"), "t.csv:2: the row has 5 cells"));
  EXPECT_TRUE(says(refusal("lab,value,u,,\nA,1,5,0,3\n"), "t.csv:2: '0' stands under no heading"));
  EXPECT_TRUE(says(refusal("lab,value,u,dof\nA,1,1,\nB,1,5,3,\n"), "t.csv:3: the row has 5 cells"));
  EXPECT_TRUE(says(refusal("lab,value,u\nA,1,1\nB;2;1\n"), "not separated as the header is"));
  EXPECT_TRUE(says(refusal("lab,value,u\n\"A,1,1\nB,2,1\n"), "t.csv:2: a quotation mark"));
  EXPECT_TRUE(says(refusal(""), "the table is empty"));
  EXPECT_TRUE(says(refusal("lab,value,u\n"), "no rows under the header"));
}

// PCB 28 in CCQM-K25 (Schantz and Wise, 2004).
TEST(NistFiles, ConsensusBuilder) {
  const std::string lists =
      "lablabels=IRMM, KRISS, -NARL\r\nmean=34.30,32.90,34.53\r\nse=1.03,0.69,0.83\r\n";
  const jobs::Table table =
      results("NIST Consensus Builder\r\n" + lists +
              "df=60,4,18\r\nunits=ng/g\r\ncoverage=0.99\r\nniters=250000\r\n");
  EXPECT_EQ(texts(table, "lab"), (Texts{"IRMM", "KRISS", "NARL"}));
  EXPECT_EQ(numbers(table, "value"), (Numbers{34.30, 32.90, 34.53}));
  EXPECT_EQ(standard_u(table), (Numbers{1.03, 0.69, 0.83}));
  EXPECT_EQ(numbers(table, "dof"), (Numbers{60, 4, 18}));
  EXPECT_EQ(numbers(table, "include"), (Numbers{1, 1, 0}));
  EXPECT_EQ(table.unit, "ng/g");
  EXPECT_EQ(table.coverage, 0.99);
  EXPECT_EQ(texts(results(lists + "df=\r\n"), "dof"), Texts(3));
  EXPECT_EQ(texts(results("lablabels=\nmean=1,2\nse=1,1\n"), "lab"), (Texts{"1", "2"}));
  EXPECT_TRUE(
      says(refusal(lists + "df=60,4\n"), "t.csv:4: 'df' lists 2 items, but 'mean' lists 3"));
  EXPECT_TRUE(says(refusal(lists + "coverage=95\n"), "between 0 and 1"));
}

TEST(NistFiles, DecisionTree) {
  const jobs::Table table =
      results("Laboratory,MeasuredValues,StdUnc,DegreesOfFreedom\nIRMM,34.30,1.03,60\n");
  EXPECT_EQ(numbers(table, "value"), Numbers{34.30});
  EXPECT_EQ(standard_u(table), Numbers{1.03});
  EXPECT_EQ(numbers(table, "dof"), Numbers{60});
}

TEST(OtherTables, KeepTheirPrintedDigitsAndTheKindOfEachUncertainty) {
  const std::vector<jobs::Column> columns{{"lab", jobs::ColumnType::name}, {"d"}, {"U_d"}};
  const jobs::Table table =
      jobs::read_table({"t.csv", "NMI;D;U_d\nA;-0,050;1,2E3\nB;-;\n"}, columns, {});
  EXPECT_EQ(table.cell(table.rows.at(0), "d").number.last_digit, 0.001);
  EXPECT_EQ(table.cell(table.rows.at(0), "U_d").number.last_digit, 100);
  EXPECT_TRUE(table.cell(table.rows.at(1), "d").empty);
  EXPECT_TRUE(says(jobs::read_table({"t.csv", "lab,d,u_d\nA,1,1\n"}, columns, {}).warnings,
                   "'u_d' is read as U_d, an expanded uncertainty"));
}

Numbers entries(const std::string& text) {
  Numbers found;
  for (const auto& entry : jobs::read_matrix({"m.csv", text}, {}).entries)
    found.push_back(entry.value);
  return found;
}

TEST(Matrices, AreMatchedByName) {
  const Numbers expected{4, 0.5, 0.5, 9};
  EXPECT_EQ(entries(",A,B\nA,4,0.5\nB,0.5,9\n"), expected);
  EXPECT_EQ(entries("Covariances\nlab;A;B\nB;0,5;9\nA;4\n"), expected);
  EXPECT_TRUE(
      says(refusal_of([] { entries(",A,B\nA,4,1\nC,1,9\n"); }), "m.csv:3: 'C' starts a row"));
  EXPECT_TRUE(says(refusal_of([] { entries(",A,B\nA,4\nB,,9\n"); }), "'A' and 'B' is missing"));
  EXPECT_TRUE(says(refusal_of([] { entries("4,1\n2,9\n"); }), "the same names"));
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

TEST(Limits, OnATableAreNamed) {
  const std::string table = "lab,value,u\nA,1,1\n";
  EXPECT_TRUE(says(refusal(table + repeated("A\n", limits::kRows)), "limit of 200000 rows"));
  EXPECT_TRUE(says(refusal(table + repeated("1,", limits::kColumns + 1)), "limit of 2048 columns"));
  EXPECT_TRUE(
      says(refusal(table + repeated("A", limits::kNameBytes + 1) + ",1,1"), "limit of 200 bytes"));
  EXPECT_EQ(results(repeated("Title\n", limits::kTitleRows) + table).rows.size(), 1);
  EXPECT_TRUE(
      says(refusal(repeated("Title\n", limits::kTitleRows + 1) + table), "At most 200 rows"));
}

TEST(Files, ThatCannotBeReadAreRefused) {
  const std::filesystem::path folder = ::testing::TempDir();
  const std::filesystem::path path = folder / ("gumshoe-large-" + std::to_string(getpid()));
  const auto refused = [](const std::filesystem::path& p) {
    return refusal_of([&] { jobs::read_source_file(p); });
  };
  EXPECT_TRUE(says(refused(path), "cannot open the file"));
  EXPECT_TRUE(says(refused(folder), "this is a folder"));
  std::ofstream(path).put('x');
  std::filesystem::resize_file(path, limits::kFileBytes + 1);
  EXPECT_TRUE(says(refused(path), "limit of 64 MiB"));
  std::filesystem::remove(path);
}

TEST(Text, SuggestsOnlyANearName) {
  EXPECT_EQ(jobs::suggestion("rho_iar", {"rho_w", "rho_air"}), " Did you mean 'rho_air'?");
  EXPECT_EQ(jobs::suggestion("x", {"y", "mass"}), "");
}

TEST(Text, IsMeasuredInTerminalColumns) {
  EXPECT_EQ(jobs::display_width("ρ_air"), 5);
  EXPECT_EQ(jobs::display_width("e\u0301計量"), 5);
}

}  // namespace
}  // namespace gumshoe::testing
