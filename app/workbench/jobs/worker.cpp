#include "app/workbench/jobs/worker.h"

#include "widgets/style/wording.h"

#include <atomic>

namespace ringdown {

void Worker::start(Job job) {
    thread_.request_stop();
    startNext(std::move(job));
}

void Worker::startNext(Job job) {
    waiting_ = std::move(job);
    advance();
}

void Worker::cancel() {
    start({});
}

void Worker::advance() {
    if (waiting_ && !thread_.joinable())
        thread_ =
            std::jthread([this, job = std::exchange(waiting_, {})](const std::stop_token& stop) { run(job, stop); });
    const bool busy = waiting_ || (thread_.joinable() && !thread_.get_stop_token().stop_requested());
    if (std::exchange(busy_, busy) != busy)
        emit busyChanged(busy);
}

void Worker::run(const Job& job, const std::stop_token& stop) {
    const auto post = [this](auto function) { QMetaObject::invokeMethod(this, function, Qt::QueuedConnection); };
    const auto deliver = [&](std::function<void()> function) {
        post([stop, function = std::move(function)] {
            if (!stop.stop_requested())
                function();
        });
    };
    std::atomic<int> lastPercent = -1;
    const auto report = [&](double fraction, std::string_view stage) {
        if (const auto percent = static_cast<int>(100 * fraction); lastPercent.exchange(percent) != percent)
            deliver([this, fraction, stage] { emit progressed(fraction, translated(stage)); });
    };
    try {
        job({Progress(stop, report), deliver});
    } catch (const Cancelled&) {
        // Whoever cancelled it knows.
    } catch (const std::bad_alloc&) {
        deliver([this] { emit failed(tr("There is not enough memory.")); });
    } catch (const std::exception& error) {
        deliver([this, why = QString::fromUtf8(error.what())] { emit failed(why); });
    }
    post([this] {
        thread_.join();
        advance();
    });
}

} // namespace ringdown
