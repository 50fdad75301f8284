#include "app/workbench/document/history.h"

namespace ringdown {
namespace {

std::size_t approximateBytes(const ModeBank& bank) {
    constexpr std::size_t perAllocation = 16;
    constexpr std::size_t perMapEntry = 48;
    const std::size_t gainBytes = bank.channelCount > 1 ? bank.channelCount * sizeof(Complex) + perAllocation : 0;
    std::size_t bytes = (bank.modes.capacity() + bank.deletedModes.capacity()) * (sizeof(Mode) + gainBytes) +
                        bank.modeShapes.size() * (sizeof(Shape) + perMapEntry);
    for (const auto& band : bank.noise.levelsDb)
        bytes += band.size() * sizeof(double);
    return bytes;
}

} // namespace

History::History(Snapshot first) : steps_{{{}, std::make_shared<const Snapshot>(std::move(first))}} {}

void History::add(const QString& name, Snapshot next) {
    if (!sealed_ && name == undoName())
        return replacePresent(std::move(next));
    steps_.resize(index_ + 1);
    steps_.push_back({name, std::make_shared<const Snapshot>(std::move(next))});
    sealed_ = false;

    std::size_t bytes = 0;
    for (const Step& step : steps_)
        bytes += approximateBytes(step.snapshot->bank);
    while (count() > mostSteps || (bytes > mostBytes && count() > 1)) {
        bytes -= approximateBytes(steps_.front().snapshot->bank);
        steps_.pop_front();
    }
    index_ = count();
}

void History::replacePresent(Snapshot next) {
    steps_[index_].snapshot = std::make_shared<const Snapshot>(std::move(next));
}

void History::undo() {
    seal();
    --index_;
}

void History::redo() {
    ++index_;
}

} // namespace ringdown
