#pragma once

#include "app/devices/player.h"
#include "app/workbench/document/document.h"

#include <QTimer>

namespace ringdown {

/// Keeps the engine sounding like the document, and remembers the devices. A device's empty name means the default.
class Playback : public QObject {
    Q_OBJECT
public:
    explicit Playback(Document& document);

    Engine& engine() { return player_.engine(); }
    /// Opens the devices of last time, or else the default output and the first MIDI input. Having none is no error.
    void restoreDevices();

    /// Tries for an output again if there is none, and complains if that fails.
    void play();
    void stop();
    bool isPlaying() const { return playing_; }
    void strike(int note, double velocity);
    void release(int note);

    void setOutput(const QString& name);
    /// Nothing while there is no output.
    std::optional<QString> output() const;
    /// For recording, and for the live input.
    void setInput(const QString& name);
    static QString input();
    void setLiveInput(bool on);
    bool hasLiveInput() const { return player_.hasLiveInput(); }
    /// Nothing for no MIDI, and an empty name for a port of our own.
    void setMidiInput(const std::optional<QString>& name);
    const std::optional<QString>& midiInput() const { return midiInput_; }

signals:
    /// Some 30 times a second.
    void polled(const ringdown::EngineStatus& status);
    void playingChanged(bool playing);
    void devicesChanged();
    /// From the MIDI port's thread.
    void midiNote(int note, bool on);
    void failed(const QString& why);

private:
    void poll();
    void setPlaying(bool playing);
    bool requireOutput();
    void openMidi(const QString& name);
    bool attempt(const std::function<void()>& change);

    Player player_;
    QTimer pulse_;
    bool playing_ = false;
    std::optional<QString> midiInput_;
};

} // namespace ringdown
