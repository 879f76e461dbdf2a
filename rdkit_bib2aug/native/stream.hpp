// Searches on several threads and hands the results over in order,
// never running more than a bounded buffer ahead of the reader.
#pragma once

#include <condition_variable>
#include <exception>
#include <list>
#include <memory>
#include <mutex>
#include <thread>

#include "search.hpp"

namespace bib2aug {

// Threads take the earliest waiting span, search it briefly, and put back what is left of it.
class Stream {
 public:
  Stream(std::shared_ptr<const Plan> plan, Format format, int threads,
         const std::vector<Span>& spans)
      : plan_(std::move(plan)), format_(format), thread_count_(threads) {
    for (const Span& span : spans) tasks_.push_back({span, Stage::kWaiting, {}});
    const std::lock_guard lock(mutex_);
    threads_.emplace_back([this] { work(); });
  }

  ~Stream() { close(); }

  // The next results in order, or nothing if none came in time.
  std::optional<Batch> next(double seconds) {
    std::unique_lock lock(mutex_);
    const auto ready = [&] { return !tasks_.empty() && tasks_.front().stage == Stage::kDone; };
    delivered_.wait_for(lock, std::chrono::duration<double>(seconds),
                        [&] { return error_ || tasks_.empty() || ready(); });
    if (!ready()) {
      if (error_) std::rethrow_exception(error_);
      return std::nullopt;
    }
    Batch batch = std::move(tasks_.front().batch);
    tasks_.pop_front();
    work_changed_.notify_all();
    return batch;
  }

  bool finished() {
    const std::lock_guard lock(mutex_);
    return tasks_.empty();
  }

  void close() {
    std::vector<std::thread> threads;
    {
      const std::lock_guard lock(mutex_);
      cancelled_ = true;
      threads.swap(threads_);
    }
    work_changed_.notify_all();
    for (std::thread& thread : threads) thread.join();
  }

 private:
  static constexpr double kFirstSlice = 0.002, kLongestSlice = 0.03;  // seconds
  static constexpr std::size_t kBatchBytes = 256 << 10;

  enum class Stage { kWaiting, kRunning, kDone };
  struct Task {
    Span span;
    Stage stage;
    Batch batch;
  };
  using Tasks = std::list<Task>;

  std::shared_ptr<const Plan> plan_;
  Format format_;
  std::size_t thread_count_;
  std::mutex mutex_;
  std::condition_variable work_changed_, delivered_;
  Tasks tasks_;  // in the order of their results
  std::vector<std::thread> threads_;
  std::atomic<bool> cancelled_{false};
  std::exception_ptr error_;

  Tasks::iterator next_task() {
    std::size_t unread = 0;
    for (auto task = tasks_.begin(); task != tasks_.end(); ++task) {
      if (task->stage == Stage::kWaiting) return task;
      unread += task->batch.data.size() + sizeof(Task);
      if (unread > 2 * thread_count_ * kBatchBytes) break;
    }
    return tasks_.end();
  }

  void work() {
    try {
      Search search(*plan_, format_, Effort::kAdaptive, &cancelled_);
      std::unique_lock lock(mutex_);
      for (double slice = kFirstSlice;; slice = std::min(1.5 * slice, kLongestSlice)) {
        auto task = tasks_.end();
        work_changed_.wait(lock,
                           [&] { return cancelled_ || (task = next_task()) != tasks_.end(); });
        if (cancelled_) return;
        task->stage = Stage::kRunning;
        lock.unlock();
        Batch batch = search.run(task->span, slice, kBatchBytes);
        lock.lock();
        if (cancelled_) return;
        record(task, std::move(batch));
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      error_ = std::current_exception();
      delivered_.notify_all();
    }
  }

  void record(Tasks::iterator task, Batch batch) {
    if (batch.resume) {
      const auto following = std::next(task);
      for (const Span& piece : pieces_left(task->span, *batch.resume))
        tasks_.insert(following, {piece, Stage::kWaiting, {}});
      work_changed_.notify_all();
    }
    task->batch = std::move(batch);
    task->stage = Stage::kDone;
    merge_into_previous(task);
    // Threads join one by one, so a search that ends at once pays for only one.
    if (threads_.size() < thread_count_ && next_task() != tasks_.end())
      threads_.emplace_back([this] { work(); });
    if (tasks_.front().stage == Stage::kDone) delivered_.notify_all();
  }

  // Each piece costs a descent, and a subtree that one slice got into is likely too small for that.
  std::vector<Span> pieces_left(const Span& span, const Position& resume) const {
    if (thread_count_ == 1) return {{resume, span.end}};
    const auto [from, to] =
        std::mismatch(span.start.begin(), span.start.end(), resume.begin(), resume.end());
    std::vector<Span> pieces = split({resume, span.end}, from - span.start.begin() + 1);
    if (pieces.size() == 1 || to == resume.end()) return pieces;
    // A long row of small siblings would keep just one thread busy, so deal it out by the slice.
    const std::uint32_t stride = *to - (from == span.start.end() ? 0 : *from);
    auto row = pieces.begin() + 1;
    for (std::size_t waiting = count_waiting(); waiting + 1 < thread_count_; ++waiting) {
      Position cut = row->start;
      cut.back() += stride;
      if (cut <= row->start || (!row->end.empty() && cut >= row->end)) break;
      Span head{std::exchange(row->start, cut), cut};
      row = pieces.insert(row, std::move(head)) + 1;
    }
    return pieces;
  }

  std::size_t count_waiting() const {
    return std::count_if(tasks_.begin(), tasks_.end(),
                         [](const Task& task) { return task.stage == Stage::kWaiting; });
  }

  // Keeps the list short, and spares the reader a wake-up for each small piece.
  void merge_into_previous(Tasks::iterator task) {
    if (task == tasks_.begin() || std::prev(task)->stage != Stage::kDone) return;
    Batch& into = std::prev(task)->batch;
    if (into.data.size() + task->batch.data.size() > kBatchBytes || into.graphs >= bit(62)) return;
    into.data += task->batch.data;
    into.graphs += task->batch.graphs;
    into.nodes += task->batch.nodes;
    tasks_.erase(task);
  }
};

}  // namespace bib2aug
