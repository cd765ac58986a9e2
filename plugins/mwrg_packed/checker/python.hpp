// Python's buffers as spans, and back.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <functional>

#include "arena.hpp"

namespace packed {

namespace nb = nanobind;

template <class Value>
using Buffer = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class Value>
Span<Value> span(const Buffer<Value>& buffer) {
  return {buffer.data(), buffer.size()};
}

inline std::string_view view(const Buffer<std::uint8_t>& bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline nb::bytes bytes_of(const Numbers& numbers) {
  return nb::bytes(numbers.data(), numbers.size() * sizeof(Number));
}

// A `mwrg_packed.native.Columns`.
using PythonGame =
    std::tuple<Buffer<std::int32_t>, Buffer<std::int32_t>, std::vector<Buffer<Number>>,
               std::optional<std::size_t>, Buffer<std::uint8_t>, Buffer<std::uint8_t>, bool>;

inline Arena arena_of(const PythonGame& game) {
  const auto& [tails, heads, axes, penalty_axis, player2, targets, is_total] = game;
  Columns columns{span(tails), span(heads), {}, penalty_axis, view(player2), view(targets)};
  for (const Buffer<Number>& axis : axes) columns.axes.push_back(span(axis));
  return Arena(columns, is_total);
}

// For work without the GIL: every 10 ms it heeds Ctrl-C, and calls a function that may raise.
inline std::function<void()> poller(nb::handle checkpoint) {
  using Clock = std::chrono::steady_clock;
  constexpr auto interval = std::chrono::milliseconds(10);
  return [=, due = Clock::now() + interval]() mutable {
    if (Clock::now() < due) return;
    const nb::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    checkpoint();
    due = Clock::now() + interval;
  };
}

// What `work` returns, or None if it meets a doubt.
template <class Work>
nb::object unless_doubted(Work work) {
  try {
    return work();
  } catch (const Doubt&) {
    return nb::none();
  }
}

}  // namespace packed
