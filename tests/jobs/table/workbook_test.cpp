#include "jobs/read/text/limits.hpp"
#include "tests/jobs/table/reading.hpp"
#include "tests/jobs/table/savings/savings.hpp"
#include "tests/jobs/table/savings/workbooks.hpp"

namespace gumshoe::testing {
namespace {

std::string workbook(const Cells& rows, const std::string& strings = "") {
  return zipped(workbook_parts({{"Sheet1", sheet_data(rows)}}, strings));
}

std::string with_value(const std::string& cell) {
  return workbook({{"lab", "value", "u"}, {"A", cell, "1"}});
}

Sheet sheet_of(const std::string& name, bool hidden = false) {
  return {name, sheet_data({{"lab", "value", "u"}, {name, "1", "1"}}), hidden};
}

// It has a cover sheet, a title, an empty first column and a point merged over its rows.
TEST(Workbook, WrittenByOpenpyxl) {
  const jobs::Table table = results(project_file("tests/fuzz/corpus/workbook/openpyxl.xlsx").bytes);
  EXPECT_EQ(texts(table, "point"), (Texts{"PCB 28", "PCB 28"}));
  EXPECT_EQ(texts(table, "lab"), (Texts{"IRMM", "KRISS"}));
  EXPECT_EQ(texts(table, "value"), (Texts{"34.30", "32.9"}));
  EXPECT_EQ(standard_u(table), (Numbers{1.03, 0.69}));
  EXPECT_EQ(texts(table, "date"), (Texts{"2001-01-30", "2001-02-01T12:00:00"}));
  EXPECT_EQ(numbers(table, "include"), (Numbers{1, 0}));
  EXPECT_EQ(table.unit, "ng/g");
  EXPECT_TRUE(says(table.notes, "sheet 'Results'"));
  EXPECT_TRUE(says(table.warnings, "t.csv[Results]:6: 'NARL' has no value"));
}

TEST(Workbook, WithSeveralTablesNeedsAChoiceOfSheet) {
  const std::string book = zipped(workbook_parts({sheet_of("Draft"), sheet_of("Final")}));
  EXPECT_TRUE(says(refusal(book), "'Draft', 'Final'. Choose one with --sheet"));
  EXPECT_EQ(texts(results(book, {.sheet = "final"}), "lab"), Texts{"Final"});
  EXPECT_EQ(texts(results(book, {.sheet = "1"}), "lab"), Texts{"Draft"});
  EXPECT_TRUE(says(refusal(book, {.sheet = "3"}), "The sheets are 'Draft', 'Final'"));
  EXPECT_EQ(texts(results(zipped(workbook_parts({sheet_of("Old", true), sheet_of("New")}))), "lab"),
            Texts{"New"});
}

TEST(Workbook, GivesStoredNumbersWhateverItShows) {
  const auto value = [](const std::string& cell) {
    return numbers(results(with_value(cell)), "value").at(0);
  };
  EXPECT_EQ(value(R"(<c s="2"><v>1.23456</v></c>)"), 1.23456);
  EXPECT_EQ(value("1.234"), 1.234);
  EXPECT_EQ(value("0.30000000000000004"), 0.3);
  EXPECT_EQ(value("10000000.000000123"), 10000000.000000123);
  EXPECT_EQ(value("<c><f>1+2</f><v>3</v></c>"), 3);
}

TEST(Workbook, JoinsTheRunsOfASharedString) {
  const std::string book = workbook({{"lab", "value", R"(<c t="s"><v>0</v></c>)"}, {"A", "1", "4"}},
                                    "<si><r><t>U</t></r><r><t> </t></r><r><t>(k=2)</t></r></si>");
  EXPECT_EQ(standard_u(results(book)), Numbers{2});
}

TEST(Workbook, CellsThatAreNoFiguresAreRefused) {
  EXPECT_TRUE(says(refusal(with_value("<c><f>1+2</f><v/></c>")), "without a stored result"));
  EXPECT_TRUE(says(refusal(with_value(R"(<c t="e"><v>#DIV/0!</v></c>)")), "a spreadsheet error"));
  EXPECT_TRUE(says(refusal(with_value(R"(<c s="3"><v>0.005</v></c>)")), "is shown in '%'"));
  EXPECT_TRUE(says(refusal(with_value(R"(<c s="4"><v>43497</v></c>)")), "holds as a date"));
}

TEST(Workbook, DatesThatWereOnlyHalfConvertedAreRefused) {
  // Typed as 01/02/2019, and stored as 2 January.
  const std::string book = workbook({{"lab", "value", "u", "date"},
                                     {"A", "1", "1", R"(<c s="1"><v>43467</v></c>)"},
                                     {"B", "1", "1", "13/02/2019"}});
  EXPECT_TRUE(says(refusal(book, {.dates_matter = true}), "swapped day and month in '2019-01-02'"));
}

TEST(Workbook, HiddenRowsAreReadWithAWarning) {
  std::string xml = sheet_data({{"lab", "value", "u"}, {"A", "1", "1"}});
  xml.replace(xml.rfind("<row>"), 5, R"(<row hidden="1">)");
  EXPECT_TRUE(says(results(zipped(workbook_parts({{"S", xml}}))).warnings, "hidden rows"));
}

TEST(Workbook, ThatIsDamagedOrOfAnotherKindIsRefused) {
  const std::string book = with_value("1");
  for (std::size_t size = 4; size < book.size(); size += 97) {
    EXPECT_TRUE(says(refusal(book.substr(0, size)), "damaged or cut short")) << size;
  }
  std::string stored = zipped(workbook_parts({sheet_of("A")}), false);
  stored[stored.find("<v>1") + 3] = '2';
  EXPECT_TRUE(says(refusal(stored), "cannot be unpacked"));
  EXPECT_TRUE(says(refusal(with_value("<c><v>1</c>")), "not valid XML"));
  EXPECT_TRUE(says(refusal(with_value(R"(<c t="s"><v>7</v></c>)")), "a cell's text is missing"));
  EXPECT_TRUE(says(refusal(zipped({{"a.xml", "<a/>"}})), "no xlsx or ods workbook"));
  EXPECT_TRUE(says(refusal("\xD0\xCF\x11\xE0"), "this xls workbook cannot be read"));
}

TEST(Workbook, PastALimitIsRefused) {
  // The directory's entry has the unpacked size 22 bytes before the name, low byte first.
  std::string book = with_value("1");
  book[book.rfind("xl/worksheets/sheet1.xml") - 19] = '\x11';
  EXPECT_TRUE(says(refusal(book), "limit of 256 MiB"));
  const std::vector<Sheet> sheets(jobs::limits::kSheets + 1, {"S"});
  EXPECT_TRUE(says(refusal(zipped(workbook_parts(sheets), false)), "limit of 1000 sheets"));
}

}  // namespace
}  // namespace gumshoe::testing
