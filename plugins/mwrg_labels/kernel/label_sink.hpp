// Takes a search's labels in batches, for a table that is too large to keep as it is settled.
#pragma once

#include "request.hpp"

namespace mwrg {

template <class Number>
class LabelSink {
 public:
  explicit LabelSink(std::size_t axes) : axes_(axes), coordinates_(batch_size * axes) {}
  virtual ~LabelSink() = default;

  // Appends a label, and returns the place where its coordinates are to be written.
  Number* append(Vertex vertex) {
    if (size_ == batch_size) flush();
    vertices_[size_] = vertex;
    return &coordinates_[size_++ * axes_];
  }

  // For each vertex, a number for each axis. It stays empty if the search uses none.
  std::vector<Number> potentials;

 protected:
  static constexpr std::size_t batch_size = 1 << 10;

  // Empties the batch.
  virtual void flush() = 0;

  const std::size_t axes_;
  std::size_t size_ = 0;
  Vertex vertices_[batch_size];
  std::vector<Number> coordinates_;
};

}  // namespace mwrg
