#include "core/synthesis/resonators.h"

namespace ringdown {
namespace {

void put(ComplexGroup& group, std::size_t mode, Complex value) {
    group.real[mode % groupSize] = static_cast<float>(value.real());
    group.imag[mode % groupSize] = static_cast<float>(value.imag());
}

Complex valueIn(const ComplexGroup& group, std::size_t mode) {
    return {group.real[mode % groupSize], group.imag[mode % groupSize]};
}

bool isSilent(const ResonatorGroup& group) {
    constexpr ComplexGroup zero;
    return group.state.real == zero.real && group.state.imag == zero.imag;
}

} // namespace

Resonators::Resonators(std::size_t modeCount, std::size_t channelCount)
    : groups_((modeCount + groupSize - 1) / groupSize),
      gains_(channelCount, std::vector<ComplexGroup>(groups_.size())) {}

void Resonators::setPole(std::size_t mode, Complex pole) {
    // Even with the least damping a mode rings for months, but it never grows.
    const double radius = std::exp(std::clamp(pole.real(), -30.0, -1e-11));
    const Complex exact = std::polar(radius, pole.imag());
    ResonatorGroup& group = groups_[mode / groupSize];
    put(group.pole, mode, exact);
    put(group.drift, mode, (exact - valueIn(group.pole, mode)) * std::conj(exact) / (radius * radius));
}

void Resonators::setGain(std::size_t mode, std::size_t channel, Complex gain) {
    put(gains_[channel][mode / groupSize], mode, gain);
}

Complex Resonators::state(std::size_t mode) const {
    return valueIn(groups_[mode / groupSize].state, mode);
}

void Resonators::setState(std::size_t mode, Complex state) {
    put(groups_[mode / groupSize].state, mode, state);
    ringingGroups_ = std::max(ringingGroups_, mode / groupSize + 1);
}

void Resonators::clear() {
    for (ResonatorGroup& group : groups_)
        group.state = group.owed = {};
    ringingGroups_ = 0;
}

double Resonators::squaredAmplitude() const {
    double sum = 0;
    for (const std::vector<ComplexGroup>& gains : gains_)
        for (std::size_t mode = 0; mode < ringingGroups_ * groupSize; ++mode)
            sum += std::norm(state(mode)) * std::norm(valueIn(gains[mode / groupSize], mode));
    return sum;
}

void Resonators::process(const float* input, std::span<Block> outputs, std::size_t frames) {
    if (input)
        ringingGroups_ = groups_.size();
    for (std::size_t c = 0; c < gains_.size() && ringingGroups_ > 0; c += 2) {
        const bool pair = c + 1 < gains_.size();
        ringResonators({std::span(groups_).first(ringingGroups_),
                        input,
                        frames,
                        {gains_[c].data(), pair ? gains_[c + 1].data() : nullptr},
                        {outputs[c].data(), pair ? outputs[c + 1].data() : nullptr},
                        c + 2 >= gains_.size()});
    }
    while (ringingGroups_ > 0 && isSilent(groups_[ringingGroups_ - 1]))
        --ringingGroups_;
}

} // namespace ringdown
