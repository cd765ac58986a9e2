// What each vertex of an exploration costs at least.
#pragma once

#include "../../mwrg_engine/native/vertices.hpp"
#include "landmarks.hpp"

namespace mwrg::planning {

class Estimates {
 public:
  Estimates(Landmarks& landmarks, const Vertices& vertices)
      : landmarks_(landmarks), vertices_(vertices), row_(landmarks.task.dimensions) {}

  void catch_up() {
    for (std::size_t vertex = rows.size() / row_.size(); vertex < vertices_.size(); ++vertex) {
      const bool is_state = vertices_.kinds[vertex] != Kind::chance;
      for (std::size_t i = 0; i < row_.size(); ++i) {
        row_[i] = is_state ? landmarks_.estimate(vertices_.row(vertex), i) : 0;
      }
      rows.insert(rows.end(), row_.begin(), row_.end());
    }
  }

  std::vector<Cost> rows;  // For each vertex and dimension.

 private:
  Landmarks& landmarks_;
  const Vertices& vertices_;
  std::vector<Cost> row_;
};

}  // namespace mwrg::planning
