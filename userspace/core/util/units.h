// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <compare>

namespace panelkit
{

using Seconds = std::chrono::duration<double>;

class Frequency
{
public:
    constexpr Frequency() = default;
    static constexpr Frequency from_hz(double hz) { return Frequency(hz); }
    static constexpr Frequency from_khz(double khz) { return Frequency(khz * 1e3); }
    static constexpr Frequency from_mhz(double mhz) { return Frequency(mhz * 1e6); }
    static constexpr Frequency from_period(Seconds period) { return Frequency(1 / period.count()); }

    constexpr double hz() const { return hz_; }
    constexpr double khz() const { return hz_ / 1e3; }
    constexpr double mhz() const { return hz_ / 1e6; }
    constexpr Seconds period() const { return Seconds(1 / hz_); }

    constexpr Frequency operator*(double factor) const { return Frequency(hz_ * factor); }
    constexpr Frequency operator/(double divisor) const { return Frequency(hz_ / divisor); }
    constexpr double operator/(Frequency other) const { return hz_ / other.hz_; }
    constexpr std::partial_ordering operator<=>(const Frequency& other) const { return hz_ <=> other.hz_; }
    constexpr bool operator==(const Frequency&) const = default;

private:
    constexpr explicit Frequency(double hz) : hz_(hz) {}
    double hz_ = 0;
};

struct Voltage {
    double volts = 0;
    static constexpr Voltage from_microvolts(double microvolts) { return {microvolts / 1e6}; }
};

} // namespace panelkit
