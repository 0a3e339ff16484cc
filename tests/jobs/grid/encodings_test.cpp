#include "jobs/read/text/text.hpp"
#include "tests/jobs/grid/grids.hpp"
#include "tests/jobs/table/savings/savings.hpp"

namespace gumshoe::testing {
namespace {

std::string table_of(const Texts& names) {
  std::string text = "lab,value,u\n";
  for (const std::string& name : names) text += name + ",1.5,0.2\n";
  return text;
}

TEST(CodePages, AreDetectedAndTheGuessIsShown) {
  const std::vector<std::pair<const char*, Texts>> cases{
      {"CP1251", {"Лаборатория", "Москва"}},
      {"CP1251", {"ВНИИМ", "БелГИМ"}},
      {"KOI8-R", {"Лаборатория", "Москва"}},
      {"CP1250", {"Główny Urząd", "Wrocław", "Poznań"}},
      {"CP1254", {"TÜBİTAK", "Ölçüm Enstitüsü", "Muğla"}},
      {"CP1253", {"Εργαστήριο", "Αθήνα"}},
      {"GBK", {"中国计量科学研究院", "上海"}},
      {"BIG5", {"國家度量衡標準實驗室", "台北"}},
      {"CP932", {"計量標準総合センター", "つくば"}},
      {"CP949", {"한국표준과학연구원", "대전"}}};
  for (const auto& [encoding, names] : cases) {
    const std::string text = table_of(names);
    const jobs::Grid grid = grid_of(encoded(text, encoding));
    EXPECT_EQ(picture(grid), picture(text)) << encoding;
    EXPECT_TRUE(
        says(grid.warnings, "t.csv:2: the file is not UTF-8, and its code page is guessed"));
    EXPECT_TRUE(says(grid.warnings, "'" + names[0] + "'"));
  }
}

TEST(CodePages, WesternTextIsQuiet) {
  for (const Texts& names :
       {Texts{"µV", "°C ± 1", "kg/m³"}, {"Zürich", "TÜBITAK"}, {"Genève", "São João", "España"}}) {
    const jobs::Grid grid = grid_of(encoded(table_of(names), "CP1252"));
    EXPECT_EQ(picture(grid), picture(table_of(names)));
    EXPECT_TRUE(grid.warnings.empty()) << names[0];
    EXPECT_TRUE(says(grid.format, "Windows-1252"));
  }
  // These bytes are ČMI in Windows-1250.
  EXPECT_TRUE(says(grid_of(table_of({"\xC8MI"})).warnings, "--encoding"));
}

TEST(CodePages, CanBeStated) {
  const std::string text = table_of({"ČMI"});
  for (const char* name : {"windows-1250", "CP1250", "1250", "Win 1250", "latin-2"}) {
    const jobs::Grid grid = grid_of(encoded(text, "CP1250"), {.encoding = name});
    EXPECT_EQ(picture(grid), picture(text)) << name;
    EXPECT_TRUE(grid.warnings.empty());
  }
  EXPECT_EQ(picture(grid_of(text, {.encoding = "cp1250"})), picture(text));
  EXPECT_EQ(picture(grid_of("1,\xE0", {.encoding = "cp1255"})), Texts{"1|א"});
  EXPECT_TRUE(says(grid_refusal(text, {.encoding = "klingon"}), "'klingon' is not known"));
  EXPECT_TRUE(says(grid_refusal("a\n\xC8MI", {.encoding = "utf-8"}), "t.csv:2: this is not valid"));
}

TEST(Normalisation, GivesANameItsFirstSpelling) {
  EXPECT_EQ(picture("TU\u0308B,TÜB,1 k\u2126,1 k\u03A9,\u00B5,\u03BC,10²,102\n"),
            Texts{"TU\u0308B|TU\u0308B|1 k\u2126|1 k\u2126|\u00B5|\u00B5|10²|102"});
  EXPECT_EQ(jobs::fold("Größe ÉLARGIE m² Ж"), "grosse elargie m2 ж");
}

}  // namespace
}  // namespace gumshoe::testing
