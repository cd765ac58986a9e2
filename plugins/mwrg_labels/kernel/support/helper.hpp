// A second thread that never outlives its owner.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <system_error>
#include <thread>

#include "support/watch.hpp"

namespace mwrg {

class Helper {
 public:
  Helper() = default;
  Helper(const Helper&) = delete;
  ~Helper() { join(true); }

  // False if the system has no thread to give.
  bool start(std::function<void(Watch&)> work) {
    try {
      thread_ = std::thread([this, work = std::move(work)] { run(work); });
    } catch (const std::system_error&) {
      return false;
    }
    return true;
  }

  // Both throw what the work threw.
  void wait() { finish(false); }
  void stop() { finish(true); }

  // Valid once the thread has ended.
  std::uint64_t labels() const { return watch_.labels; }

 private:
  void run(const std::function<void(Watch&)>& work) {
    try {
      work(watch_);
    } catch (const Stopped&) {
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  void join(bool cancel) {
    if (cancel) cancelled_ = true;
    if (thread_.joinable()) thread_.join();
  }

  void finish(bool cancel) {
    join(cancel);
    if (failure_) std::rethrow_exception(failure_);
  }

  std::atomic<bool> cancelled_ = false;
  alignas(64) Watch watch_{[this](const Watch&) {
    if (cancelled_) throw Stopped{};
  }};
  std::exception_ptr failure_;
  std::thread thread_;
};

}  // namespace mwrg
