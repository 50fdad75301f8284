#include "app/devices/quiet.h"

#include <dlfcn.h>

#include <mutex>

namespace ringdown {
namespace {

void ignoreJack(const char* /*message*/) {}
void ignoreAlsa(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/, const char* /*format*/,
                ...) {}

/// By name, because RtAudio and RtMidi may have been built without either library.
template <class Result, class Handler>
void installHandler(const char* setter, Handler* handler) {
    if (void* symbol = dlsym(RTLD_DEFAULT, setter))
        reinterpret_cast<Result (*)(Handler*)>(symbol)(handler);
}

} // namespace

void quietSoundLibraries() {
    static std::once_flag once;
    std::call_once(once, [] {
        installHandler<void>("jack_set_error_function", ignoreJack);
        installHandler<void>("jack_set_info_function", ignoreJack);
        installHandler<int>("snd_lib_error_set_handler", ignoreAlsa);
    });
}

} // namespace ringdown
