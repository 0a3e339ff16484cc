#include <gmock/gmock.h>
#include <unistd.h>

#include <condition_variable>
#include <deque>
#include <fstream>
#include <future>
#include <latch>
#include <map>
#include <numeric>
#include <random>

#include "engine/matrix/cholesky.hpp"
#include "engine/run/cpu_quota.hpp"
#include "engine/run/runner.hpp"
#include "engine/run/workload.hpp"
#include "engine/simd/simd.hpp"
#include "engine/store/file_lock.hpp"

namespace gumshoe::engine {
namespace {

class InScratchFolder : public ::testing::Test {
 protected:
  InScratchFolder() { std::filesystem::create_directories(folder); }
  ~InScratchFolder() override { std::filesystem::remove_all(folder); }

  void put(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((folder / name).parent_path());
    std::ofstream(folder / name) << text;
  }

  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("gumshoe-run-test-" + std::to_string(getpid()));
};
using CpuQuota = InScratchFolder;
using Storing = InScratchFolder;

TEST_F(CpuQuota, IsTheLeastOnTheWayToTheOwnCgroup) {
  EXPECT_EQ(cpu_quota(folder), std::nullopt);
  put("proc/self/cgroup", "0::/job/step\n");
  put("proc/self/mountinfo", "30 24 0:26 / /c\\040g rw shared:4 - cgroup2 cgroup2 rw\n");
  put("c g/job/step/cpu.max", "max 100000\n");
  put("c g/other/cpu.max", "100000 100000\n");
  EXPECT_EQ(cpu_quota(folder), std::nullopt);
  put("c g/job/cpu.max", "250000 100000\n");
  EXPECT_EQ(cpu_quota(folder), 3);
  put("c g/job/step/cpu.max", "5000 50000\n");
  EXPECT_EQ(cpu_quota(folder), 1);
}

TEST_F(CpuQuota, IsFoundInAContainerWithVersion1) {
  put("proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/docker/a/inner\n0::/\n");
  put("proc/self/mountinfo",
      "1 0 0:1 / /set rw - cgroup cgroup rw,cpuset\n"
      "2 0 0:2 /docker/a /cpu rw - cgroup cgroup rw,cpu,cpuacct\n");
  put("cpu/cpu.cfs_quota_us", "-1\n");
  put("cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cpu_quota(folder), std::nullopt);
  put("cpu/inner/cpu.cfs_quota_us", "400000\n");
  put("cpu/inner/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cpu_quota(folder), 4);
}

TEST_F(Storing, ALockAlsoHoldsWithinOneProcess) {
  {
    const FileLock first(folder / "c", "checkpoint");
    EXPECT_THROW(FileLock(folder / "c", "checkpoint"), InputError);
  }
  EXPECT_TRUE(FileLock(folder / "c", "checkpoint").is_held());
}

Model doubled_input() {
  Model model;
  model.output("y", 2 * model.input("x", Distribution::normal(0, 1)));
  return model;
}

TEST_F(Storing, SeveralRunsWritePackAndVerifyAtOnce) {
  constexpr int kRuns = 4;
  std::latch ready(kRuns);
  const auto store = [&](const std::string& name) {
    ready.arrive_and_wait();
    for (const std::uint64_t trials : {20'000, 50'000, 90'000}) {
      Cluster alone;
      Runner runner({.trials = trials, .threads = 2},
                    {.samples = folder / (name + ".h5"), .checkpoint = folder / name}, alone);
      runner.run(doubled_input(), {});
      runner.finish({.result = name});
      EXPECT_EQ(read_stored_run(folder / (name + ".h5"), true).result, name);
    }
  };
  std::vector<std::future<void>> runs(kRuns);
  for (int i = 0; i < kRuns; ++i)
    runs[i] = std::async(std::launch::async, store, std::to_string(i));
  for (std::future<void>& run : runs) run.get();
}

TEST(Dealing, FeedsIdleThreadsAndThenGoesBySpeed) {
  Ranges items({0, 5});
  items.add({100, 128});
  const std::vector<Appetite> ranks{{0, 2}, {3, 1}};
  EXPECT_THAT(deal(items, ranks, 0).list(), ::testing::ElementsAre(Range{0, 5}, Range{100, 115}));
  EXPECT_THAT(deal(items, ranks, 1).list(), ::testing::ElementsAre(Range{115, 128}));
  EXPECT_EQ(deal(Ranges({7, 9}), ranks, 1).size(), 2);
}

// Ranks as threads.
class Post {
 public:
  Cluster cluster(int rank, int size) { return Cluster(std::make_unique<Box>(*this, rank, size)); }

 private:
  struct Box : Transport {
    Box(Post& office, int rank, int size) : post(office), own(rank), all(size) {}
    [[nodiscard]] int rank() const override { return own; }
    [[nodiscard]] int size() const override { return all; }
    void send(int to, const std::string& bytes) override {
      const std::lock_guard lock(post.mutex_);
      post.letters_[{own, to}].push_back(bytes);
      post.arrived_.notify_all();
    }
    std::string receive(int from) override {
      std::unique_lock lock(post.mutex_);
      std::deque<std::string>& letters = post.letters_[{from, own}];
      post.arrived_.wait(lock, [&] { return !letters.empty(); });
      std::string letter = std::move(letters.front());
      letters.pop_front();
      return letter;
    }
    Post& post;
    int own;
    int all;
  };

  std::mutex mutex_;
  std::condition_variable arrived_;
  std::map<std::pair<int, int>, std::deque<std::string>> letters_;
};

TEST(Dealing, ARankThatIsStuckOnOneVariantHoldsUpNoOther) {
  constexpr int kRanks = 3;
  constexpr std::size_t kVariants = 100;
  Post post;
  std::mutex mutex;
  std::condition_variable changed;
  std::size_t done = 0;
  const auto rank = [&](int number) {
    Cluster cluster = post.cluster(number, kRanks);
    return Runner({.threads = 1}, {}, cluster).map(kVariants, [&](std::size_t index, int) {
      std::unique_lock lock(mutex);
      if (index == 0) {
        EXPECT_TRUE(
            changed.wait_for(lock, std::chrono::minutes(2), [&] { return done == kVariants - 1; }));
      }
      ++done;
      changed.notify_all();
      return std::to_string(index);
    });
  };
  std::vector<std::future<std::vector<std::string>>> ranks(kRanks);
  for (int i = 0; i < kRanks; ++i) ranks[i] = std::async(std::launch::async, rank, i);
  for (auto& one : ranks) {
    const std::vector<std::string> rows = one.get();
    for (std::size_t i = 0; i < kVariants; ++i) EXPECT_EQ(rows.at(i), std::to_string(i));
  }
  EXPECT_EQ(done, kVariants);
}

using Rows = std::vector<std::vector<double>>;

// The textbook's outer-product form (Golub and Van Loan, 4.2), one pivot at a time.
std::optional<CorrelationFactor> unblocked_factor(Rows a) {
  const std::size_t n = a.size();
  CorrelationFactor factor{.order = std::vector<std::size_t>(n), .rows = Rows(n)};
  std::iota(factor.order.begin(), factor.order.end(), 0);
  for (std::size_t& k = factor.rank; k < n; ++k) {
    std::size_t best = k;
    for (std::size_t i = k; i < n; ++i) best = a[i][i] > a[best][best] ? i : best;
    if (a[best][best] <= 4e-16 * static_cast<double>(n)) break;
    std::swap(factor.order[k], factor.order[best]);
    std::swap(factor.rows[k], factor.rows[best]);
    std::swap(a[k], a[best]);
    for (std::vector<double>& row : a) std::swap(row[k], row[best]);
    std::vector<double> column(n);
    for (std::size_t i = k; i < n; ++i)
      factor.rows[i].push_back(column[i] = a[k][i] / std::sqrt(a[k][k]));
    for (std::size_t i = k + 1; i < n; ++i) {
      for (std::size_t j = k + 1; j < n; ++j) a[i][j] -= column[i] * column[j];
    }
  }
  for (std::size_t i = factor.rank; i < n; ++i) {
    for (std::size_t j = factor.rank; j < n; ++j) {
      if (std::abs(a[i][j]) > 1e-9) return std::nullopt;
    }
  }
  return factor;
}

// Of n sums of `sources` independent effects, each sum taking `width` neighbouring ones.
Rows shared_effects(std::size_t n, std::size_t sources, std::size_t width) {
  std::mt19937_64 random(n);
  Rows weights(n, std::vector<double>(sources));
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < width; ++k)
      weights[i][(i + k) % sources] = std::normal_distribution()(random);
  }
  Rows matrix(n, std::vector<double>(n));
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      matrix[i][j] = matrix[j][i] =
          std::inner_product(weights[i].begin(), weights[i].end(), weights[j].begin(), 0.0) /
          static_cast<double>(4 * width);
    }
  }
  return matrix;
}

TEST(Cholesky, TheBlockedFactorHasTheBitsOfTheUnblockedOne) {
  std::vector<Rows> matrices{shared_effects(1, 1, 1),       shared_effects(48, 60, 60),
                             shared_effects(49, 60, 60),    shared_effects(150, 160, 160),
                             shared_effects(150, 160, 3),   shared_effects(120, 96, 96),
                             shared_effects(120, 100, 100), Rows(100, std::vector(100, 0.3))};
  for (std::size_t i = 0; i < 100; ++i) matrices.back()[i][i] = 1;
  Rows& lopsided = matrices.emplace_back(matrices[3]);
  for (std::size_t i = 1; i < 150; ++i) lopsided[i][i / 2] *= 1 + 1e-14;
  const Simd before = active_simd();
  for (const Rows& matrix : matrices) {
    const CorrelationFactor expected = unblocked_factor(matrix).value();
    for (const Simd simd : {Simd::scalar, Simd::avx2, Simd::avx512}) {
      if (!simd_supported(simd)) continue;
      use_simd(simd);
      const CorrelationFactor factor = factor_correlations(matrix).value_or(CorrelationFactor());
      EXPECT_EQ(factor.rank, expected.rank);
      EXPECT_EQ(factor.order, expected.order);
      EXPECT_TRUE(factor.rows == expected.rows) << matrix.size();
    }
  }
  use_simd(before);
  Rows impossible = matrices[3];
  impossible[149][148] = impossible[148][149] = 2;
  EXPECT_FALSE(factor_correlations(impossible));
}

}  // namespace
}  // namespace gumshoe::engine
