#include "app/cli/interruption.h"

#include <atomic>
#include <csignal>

namespace ringdown::cli {
namespace {

std::atomic<int> deferredSignal = 0;

void deferSignal(int number) {
    const auto note = [](int received) {
        std::signal(received, SIG_DFL);
        deferredSignal = received;
    };
    if (std::signal(number, note) == SIG_IGN && number != SIGINT) // as under nohup
        std::signal(number, SIG_IGN);
}

} // namespace

void deferInterruption() {
    deferSignal(SIGINT);
    deferSignal(SIGTERM);
#ifdef SIGHUP
    deferSignal(SIGHUP);
#endif
}

bool wasInterrupted() {
    return deferredSignal != 0;
}

Progress untilInterrupted(const Progress& shown) {
    return {{}, [shown](double fraction, std::string_view stage) {
                if (wasInterrupted())
                    throw Cancelled();
                shown.report(fraction, stage);
            }};
}

void endIfInterrupted() {
    if (wasInterrupted())
        std::raise(deferredSignal);
}

} // namespace ringdown::cli
