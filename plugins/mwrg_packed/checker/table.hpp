// A packed table. A row stays in the file's bytes until it is read.
#pragma once

#include "numbers.hpp"

namespace packed {

// Each label is its coordinates and then its rank. Coordinates ascend lexicographically.
struct Row {
  Numbers potential;
  Numbers numbers;
  std::size_t size = 0;
  std::size_t width = 0;

  const Number* operator[](std::size_t label) const { return &numbers[label * width]; }

  // Without bytes there is no row, and so no label.
  void read(std::string_view bytes, const std::size_t dimensions) {
    const std::size_t step = width = dimensions + 1;
    size = 0;
    if (bytes.empty()) return;
    require(0 < dimensions && dimensions < bytes.size());
    Cursor cursor(bytes);
    potential.resize(dimensions);
    for (Number& number : potential) number = narrow(cursor.number());
    const Number rank = narrow(cursor.number());
    const std::size_t count = cursor.count();
    require(count <= bytes.size() / dimensions);
    if (numbers.size() < count * step) numbers.resize(count * step);
    Number* label = numbers.data();
    std::fill_n(label, count > 0 ? step : 0, 0);
    for (const Number *last = label, *end = label + count * step; label != end; label += step) {
      label[0] = narrow(last[0] + narrow(cursor.number()));
      for (std::size_t axis = 1; axis < dimensions; ++axis)
        label[axis] = cursor.changed(last[axis]);
      label[dimensions] = rank > 0 ? rank : cursor.changed(last[dimensions]);
      require(last == label || precedes(last, label, dimensions));
      last = label;
    }
    require(cursor.at_end());
    size = count;
  }
};

class Table {
 public:
  Table(std::string_view bytes, std::size_t dimensions) : dimensions_(dimensions) {
    Cursor cursor(bytes);
    rows_.resize(cursor.count());
    for (std::string_view& row : rows_) row = cursor.part();
    require(cursor.at_end());
  }

  std::size_t size() const { return rows_.size(); }
  bool has_row(Index vertex) const { return !rows_[vertex].empty(); }
  void read(Index vertex, Row& row) const { row.read(rows_[vertex], dimensions_); }

 private:
  std::size_t dimensions_;
  std::vector<std::string_view> rows_;
};

}  // namespace packed
