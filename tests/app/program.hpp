#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <initializer_list>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>

namespace gumshoe::testing {

inline std::string environment(const char* name) {
  const char* value = std::getenv(name);
  if (value == nullptr) throw std::runtime_error(std::string(name) + " is not set: run ctest");
  return value;
}

inline std::string read_file(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

/// `text` with its first `old` replaced.
inline std::string replaced(std::string text, const std::string& old, const std::string& fresh) {
  return text.replace(text.find(old), old.size(), fresh);
}

inline ::testing::AssertionResult has(const std::string& text,
                                      std::initializer_list<std::string> parts) {
  for (const std::string& part : parts) {
    if (text.find(part) != std::string::npos) continue;
    return ::testing::AssertionFailure() << "no '" << part << "' in:\n" << text;
  }
  return ::testing::AssertionSuccess();
}

/// Runs the built program in a scratch folder, where scenarios/ is the project's.
class Program : public ::testing::Test {
 protected:
  using Json = nlohmann::ordered_json;

  struct Ended {
    int status;
    std::string out;
    std::string err;
  };

  void SetUp() override {
    std::string pattern = (std::filesystem::temp_directory_path() / "gumshoe-XXXXXX").string();
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    folder = pattern;
    std::filesystem::create_directory_symlink(
        std::filesystem::absolute(environment("GUMSHOE_SOURCE")) / "scenarios",
        folder / "scenarios");
  }
  void TearDown() override { std::filesystem::remove_all(folder); }

  void write(const std::string& name, const std::string& bytes) const {
    std::filesystem::create_directories((folder / name).parent_path());
    std::ofstream(folder / name, std::ios::binary) << bytes;
  }
  [[nodiscard]] std::string read(const std::string& name) const { return read_file(folder / name); }

  /// `arguments` go through the shell.
  [[nodiscard]] Ended gumshoe(const std::string& arguments) const {
    const std::string line =
        "cd '" + folder.string() + "' && \"$GUMSHOE_PROGRAM\" >.out 2>.err " + arguments;
    const int status = std::system(line.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".out"), read(".err")};
  }

  [[nodiscard]] Json result_of(const std::string& arguments, int status = 0) const {
    const Ended ended = gumshoe(arguments + " --json -");
    EXPECT_EQ(ended.status, status) << ended.err;
    return Json::parse(ended.out);
  }

  [[nodiscard]] Json evaluated(const std::string& scenario,
                               const std::string& flags = "--trials 1e5") const {
    write("s.toml", scenario);
    return result_of("run s.toml " + flags);
  }

  /// Bad input: status 2, nothing on standard output, and a message with all of `words`.
  void expect_refusal(const std::string& arguments,
                      std::initializer_list<std::string> words) const {
    const Ended ended = gumshoe(arguments);
    EXPECT_EQ(ended.status, 2) << arguments << '\n' << ended.err;
    EXPECT_EQ(ended.out, "");
    EXPECT_TRUE(has(ended.err, words));
  }

  std::filesystem::path folder;
};

}  // namespace gumshoe::testing
