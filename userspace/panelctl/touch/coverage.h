// SPDX-License-Identifier: MIT
#pragma once

#include "check/check.h"
#include "pattern/scene.h"
#include "touch/glass.h"

namespace panelkit
{

/// A grid of cells of about a fingertip, and which of them have reported a touch.
class Coverage
{
public:
    explicit Coverage(const Glass& glass);

    int columns() const { return columns_; }
    int rows() const { return rows_; }
    /// Only the cell of a report counts, never the way between two, which may cross a dead strip.
    void mark(Position position);
    int touched() const;
    bool complete() const;
    void draw(Scene& scene) const;
    /// touch.dead-areas
    Check check() const;

private:
    enum class Cell { Outside, Silent, Touched };
    Rect rect(int index) const;

    Glass glass_;
    int columns_, rows_;
    std::vector<Cell> cells_;
};

/// Finds contacts that move further between two reports than a finger can.
class JumpDetector
{
public:
    explicit JumpDetector(const Glass& glass) : glass_(glass) {}

    void add(const TouchFrame& frame);
    /// touch.jumps
    Check check() const;

private:
    Glass glass_;
    TouchFrame previous_;
    int moves_ = 0, jumps_ = 0;
    double longest_mm_ = 0;
    std::string longest_;
};

} // namespace panelkit
