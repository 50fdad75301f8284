#include "tests/support/hosts.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/export/source_text.h"
#include "core/io/audio_file.h"
#include "core/io/files.h"
#include "core/io/midi_file.h"
#include "tests/support/programs.h"

#include <QDeadlineTimer>
#include <QDir>
#include <QProcess>
#include <QRegularExpression>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QUrl>

#include <unistd.h>

namespace ringdown::test {
namespace {

/// An export, the folder that it is in, and what it is to play.
class HostRun {
public:
    HostRun(std::filesystem::path file, const HostNote& note) : file_(std::move(file)), note_(note) {}

    Sound faust() const;
    Sound csound() const;
    Sound superCollider() const;
    Sound pd() const;
    Sound cpp() const;
    Sound webAudio() const;

private:
    std::filesystem::path at(const char* name) const { return file_.parent_path() / name; }

    void write(const char* name, std::string_view pattern) const {
        writeFileAtomically(at(name), filledIn(pattern, {{"RATE", toText(note_.rateHz)},
                                                         {"FRAMES", toText(note_.rateHz * 1.5)},
                                                         {"DRIVEN", note_.driven ? "1" : "0"},
                                                         {"KEY", toText(note_.key.value_or(-1))},
                                                         {"VELOCITY", toText(note_.velocity)},
                                                         {"DECAY", toText(note_.decay)},
                                                         {"BRIGHTNESS", toText(note_.brightnessDbPerOctave)}}));
    }

    void start(QProcess& process, const QStringList& command) const {
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        for (const char* name : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"})
            environment.insert(name, at("home").c_str());
        environment.insert("QT_QPA_PLATFORM", "offscreen");
        if (::geteuid() == 0) // sclang has a browser in it
            environment.insert("QTWEBENGINE_CHROMIUM_FLAGS", "--no-sandbox");
        process.setProcessEnvironment(environment);
        process.setWorkingDirectory(file_.parent_path().c_str());
        process.setProcessChannelMode(QProcess::MergedChannels);
        process.start(command.front(), command.mid(1));
        if (!process.waitForStarted())
            throw Error(command.front().toStdString() + " did not start; packaging/test.sh installs it");
    }

    QByteArray run(const QStringList& command) const {
        QProcess process;
        start(process, command);
        const bool ended = process.waitForFinished(200'000) && process.exitStatus() == QProcess::NormalExit;
        QByteArray output = process.readAll();
        if (!ended || process.exitCode() != 0)
            throw Error(command.join(' ').toStdString() + " failed:\n" + output.right(3000).toStdString());
        return output;
    }

    /// All of the left channel, and then all of the right.
    Sound fromFloats(const QByteArray& bytes) const {
        std::vector<float> samples(bytes.size() / sizeof(float));
        std::memcpy(samples.data(), bytes.data(), samples.size() * sizeof(float));
        const auto middle = samples.begin() + std::ssize(samples) / 2;
        return {static_cast<double>(note_.rateHz), {Samples(samples.begin(), middle), Samples(middle, samples.end())}};
    }

    Sound runCompiled(const char* program) const {
        return fromFloats(
            run({at(program).c_str(), QString::number(note_.rateHz), QString::number(note_.key.value_or(-1)),
                 QString::number(note_.driven ? 0 : note_.velocity), QString::number(note_.decay),
                 QString::number(note_.brightnessDbPerOctave)}));
    }

    Sound takeWav() const {
        Sound sound = readAudioFile(at("out.wav")).sound;
        std::filesystem::remove(at("out.wav"));
        return sound;
    }

    std::filesystem::path file_;
    HostNote note_;
};

/// Around a class Player, which each compiled host defines.
constexpr std::string_view compiledMain = R"(
#include <cstdio>
#include <cstdlib>
#include <vector>
int main(int, char** words) {
    const int rate = std::atoi(words[1]), key = std::atoi(words[2]), frames = rate * 3 / 2, block = 50;
    static Player player(rate, key, std::atoi(words[3]), std::atof(words[4]), std::atof(words[5]));
    std::vector<float> sound(2 * static_cast<std::size_t>(frames));
    for (int n = 0; n < frames; n += block) {
        if (n == rate + 2 * block)
            player.letGo(key);
        player.play(sound.data() + n, sound.data() + frames + n, block);
    }
    std::fwrite(sound.data(), sizeof(float), sound.size(), stdout);
})";

Sound HostRun::faust() const {
    if (!std::filesystem::exists(at("faust-player"))) {
        run({"faust", file_.c_str(), "-o", "faust.h"});
        // Notes go through Faust's own polyphonic wrapper, as they do in its MIDI programs.
        write("faust.cpp", std::string(R"(#include <faust/dsp/poly-dsp.h>
#include "faust.h"
std::list<GUI*> GUI::fGuiList;
ztimedmap GUI::gTimedZoneMap;
struct Player {
    mydsp single;
    mydsp_poly poly{new mydsp, 2, true, true};
    dsp* used;
    MapUI controls;
    Player(int rate, int key, int velocity, double decay, double brightness) : used(&single) {
        if (key >= 0)
            used = &poly;
        used->init(rate);
        used->buildUserInterface(&controls);
        if (decay != 1) // Faust drops this control if no mode is damped
            controls.setParamValue("decay", decay);
        controls.setParamValue("brightness", brightness);
        GUI::updateAllGuis();
        if (key >= 0)
            poly.keyOn(0, key, velocity);
        else
            controls.setParamValue("gate", 1);
    }
    void letGo(int key) { key >= 0 ? poly.keyOff(0, key, 0) : controls.setParamValue("gate", 0); }
    void play(float* left, float* right, int frames) {
        float* outputs[] = {left, right};
        used->compute(frames, nullptr, outputs);
    }
};)") += compiledMain);
        run({"c++", "-std=c++14", "-pthread", "faust.cpp", "-o", "faust-player"});
    }
    return runCompiled("faust-player");
}

Sound HostRun::cpp() const {
    if (!std::filesystem::exists(at("cpp-player"))) {
        write("second.cpp", "#include \"bell.h\"\nfloat energy() { return ringdown_bell::Resonator().energy(); }\n");
        write("first.cpp", std::string(R"(#include "bell.h"
#include <vector>
struct Player {
    ringdown_bell::Instrument<2> instrument;
    ringdown_bell::Resonator effect;
    bool driven;
    Player(int rate, int key, int velocity, double decay, double brightness)
        : instrument(rate), effect(rate), driven(velocity == 0) {
        ringdown_bell::Controls controls;
        controls.decay = decay;
        controls.brightnessDbPerOctave = brightness;
        instrument.setControls(controls);
        instrument.noteOn(key >= 0 ? key : ringdown_bell::rootNote, velocity / 127.0);
    }
    void letGo(int key) { instrument.noteOff(key >= 0 ? key : ringdown_bell::rootNote); }
    void play(float* left, float* right, int frames) {
        const std::vector<float> ones(static_cast<std::size_t>(frames), 1);
        driven ? effect.addTo(left, right, frames, ones.data()) : instrument.addTo(left, right, frames);
    }
};)") += compiledMain);
        run({"c++", "-std=c++11", "-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wconversion", "-Werror",
             "-fno-exceptions", "first.cpp", "second.cpp", "-o", "cpp-player"});
    }
    return runCompiled("cpp-player");
}

Sound HostRun::csound() const {
    QStringList command{"csound", file_.c_str(), "-W", "-f", "-o", "out.wav"};
    if (note_.key) {
        // The decay and the brightness are arguments of the opcode, which a user edits.
        write("played.csd", QString::fromStdString(readFile(file_, 1 << 24))
                                .replace("iRatio, 1, 0,", "iRatio, @DECAY@, @BRIGHTNESS@,")
                                .replace("f 0 86400", "e 1.5")
                                .toStdString());
        writeMidiFile(at("note.mid"), {{0, MidiMessage::noteOn(0, *note_.key, note_.velocity)},
                                       {1.01, MidiMessage::noteOff(0, *note_.key)}});
        command[1] = "played.csd";
        command << "--smacro:MIDI=1"
                << "-F"
                << "note.mid"
                << "--sample-rate=" + QString::number(note_.rateHz);
    }
    run(command);
    return takeWav();
}

Sound HostRun::superCollider() const {
    write("score.scd", R"({
    var event = (instrument: \ringdown_bell, midinote: @KEY@, strength: @VELOCITY@ / 127, amp: 1, sustain: 1.01,
                 decay: @DECAY@, brightness: @BRIGHTNESS@);
    var score;
    thisProcess.interpreter.compileFile("bell.scd").value;
    if (Pdef(\ringdown_bell).asScore(10).score.count { |entry| entry[1][0] == 9 } != 8) { Error("no pattern").throw };
    SynthDescLib.global[\ringdown_bell].def.writeDefFile(".");
    score = if (@KEY@ < 0) {
        Score([[0, [\s_new, \ringdown_bell, 1000]], [1.01, [\n_set, 1000, \gate, 0]]])
    } { Pseq([event]).asScore(1.4) };
    Score([[0, [\d_load, "./ringdown_bell.scsyndef"], [\g_new, 1]]] ++ score.score.select { |entry|
        entry[0] < 1.4 and: { entry[1][0] != \g_new and: { entry[1][0] != 21 } } } ++ [[1.5, [0]]]).writeOSCFile("score.osc");
    0.exit
}.try { |error| error.reportError; 1.exit })");
    // sclang always listens on every interface, so it is given a network of its own where the system allows.
    const char* isolation = ::geteuid() == 0 ? "-n" : "-cn";
    QStringList command{"sclang", "score.scd"};
    if (runProgram("unshare", {isolation, "true"}).status == 0)
        command = QStringList{"unshare", isolation} + command;
    run(command);
    run({"scsynth", "-D", "0", "-i", "0", "-o", "2", "-N", "score.osc", "_", "out.wav", QString::number(note_.rateHz),
         "WAV", "float"});
    return takeWav();
}

/// The help patch is what plays, with a recorder for its dac~, and a way in to its two objects.
Sound HostRun::pd() const {
    write("record~.pd", R"(#N canvas 0 0 400 400 12;
#X obj 0 0 inlet~;
#X obj 100 0 inlet~;
#X obj 0 50 tabwrite~ left;
#X obj 100 50 tabwrite~ right;
#X obj 0 100 r record;
#X obj 0 150 delay 1010;
#X msg 0 200 \; #notein @KEY@ 0 1 \; single 0 0;
#X obj 100 150 delay 1600;
#X msg 100 200 write -bytes 4 -rate @RATE@ out.wav left right;
#X obj 100 250 soundfiler;
#X msg 100 300 \; pd quit;
#X obj 200 0 table left @FRAMES@;
#X obj 200 50 table right @FRAMES@;
#X connect 0 0 2 0;
#X connect 1 0 3 0;
#X connect 4 0 2 0;
#X connect 4 0 3 0;
#X connect 4 0 5 0;
#X connect 5 0 6 0;
#X connect 4 0 7 0;
#X connect 7 0 8 0;
#X connect 8 0 9 0;
#X connect 9 0 10 0;
)");
    QString help = QString::fromStdString(readFile(at("bell-help.pd"), 1 << 20)).replace("dac~", "record~");
    const QStringList boxes = help.split('\n').filter(QRegularExpression("^#X (obj|msg|text) "));
    const auto place = [&](const char* pattern) { return boxes.indexOf(QRegularExpression(pattern)); };
    help += QString("#X obj 0 0 r single;\n#X obj 0 0 r voices;\n#X connect %1 0 %2 0;\n#X connect %3 0 %4 0;\n")
                .arg(boxes.size())
                .arg(place(".* \\./bell;"))
                .arg(boxes.size() + 1)
                .arg(place(".* clone .*"));
    if (note_.driven)
        help += QString("#X obj 0 0 sig~ 1;\n#X connect %1 0 %2 1;\n").arg(boxes.size() + 2).arg(place(".* \\./bell;"));
    writeFileAtomically(at("played.pd"), help.toStdString());
    const QString play = !note_.key ? "single bang"
                                    : QString("voices all decay %1; voices all brightness %2; #notein %3 %4 1")
                                          .arg(note_.decay)
                                          .arg(note_.brightnessDbPerOctave)
                                          .arg(*note_.key)
                                          .arg(note_.velocity);
    const QByteArray output =
        run({"pd", "-batch", "-nogui", "-noprefs", "-noaudio", "-nomidi", "-nrt", "-r", QString::number(note_.rateHz),
             "-open", "played.pd", "-send", "pd dsp 1; record bang; " + (note_.driven ? "" : play)});
    if (!output.isEmpty() && !(output.startsWith("out.wav: biggest") && output.count('\n') == 1))
        throw Error("Pd complains: " + output.left(2000).toStdString());
    return takeWav();
}

QString chromiumProgram() {
    for (const char* name : {"chromium", "chromium-browser", "google-chrome"})
        if (QString found = QStandardPaths::findExecutable(name); !found.isEmpty())
            return found;
    return "chromium";
}

/// A strike is a click on the exported page, opened as a file. A note comes from the module.
Sound HostRun::webAudio() const {
    write("test.js", R"(
const context = new OfflineAudioContext(2, @FRAMES@, @RATE@);
window.AudioContext = function () { return context; };
window.onload = async () => {
  try {
    if (@KEY@ < 0 && !@DRIVEN@) {
      const status = document.getElementById("status");
      const node = await new Promise((resolve, reject) => {
        const connect = AudioWorkletNode.prototype.connect;
        AudioWorkletNode.prototype.connect = function (to) { setTimeout(resolve, 0, this); return connect.call(this, to); };
        new MutationObserver(() => reject(status.textContent)).observe(status, { childList: true });
        document.getElementById("strike").click();
      });
      await node.release(undefined, 1.01);
    } else {
      const node = await (await import("./bell.js")).createInstrument(context);
      node.connect(context.destination);
      const step = new ConstantSourceNode(context);
      step.connect(node);
      if (@DRIVEN@) step.start();
      else await node.strike({ note: @KEY@, velocity: @VELOCITY@ / 127, decay: @DECAY@, brightness: @BRIGHTNESS@ });
      await node.release(@KEY@, 1.01);
    }
    const sound = await context.startRendering();
    const floats = Float32Array.from([...sound.getChannelData(0), ...sound.getChannelData(1)]);
    const text = btoa(Array.from(new Uint8Array(floats.buffer), (byte) => String.fromCharCode(byte)).join(""));
    // In short lines, which the log of another process cannot split.
    for (let i = 0; i < text.length; i += 3000) console.log(`<sound>${text.slice(i, i + 3000)}</sound>`);
  } catch (error) {
    console.log(`${error}`);
  }
  console.log("<finished>");
};)");
    writeFileAtomically(at("test.html"), readFile(at("bell.html"), 1 << 24) + "<script src=\"test.js\"></script>");
    const QTemporaryDir profile(at("profile").c_str());
    QStringList command{chromiumProgram(),
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND",
                        "--no-proxy-server",
                        "--password-store=basic",
                        "--enable-logging=stderr",
                        "--user-data-dir=" + profile.path()};
    if (::geteuid() == 0)
        command << "--no-sandbox";
    if (note_.key || note_.driven)
        command << "--allow-file-access-from-files";
    QProcess browser;
    start(browser, command << QUrl::fromLocalFile(at("test.html").c_str()).toString());
    QString log;
    for (const QDeadlineTimer deadline(150'000);
         !log.contains("<finished>") && browser.waitForReadyRead(static_cast<int>(deadline.remainingTime()));)
        log += browser.readAll();
    browser.terminate();
    browser.waitForFinished();
    QByteArray encoded;
    for (const QRegularExpressionMatch& line : QRegularExpression("<sound>(.*)</sound>").globalMatch(log))
        encoded += line.captured(1).toLatin1();
    if (encoded.isEmpty())
        throw Error("Chromium rendered nothing:\n" + log.right(3000).toStdString());
    return fromFloats(QByteArray::fromBase64(encoded));
}

} // namespace

std::filesystem::path makeHostFolder() {
    // Ubuntu's Chromium is a snap, which sees a /tmp of its own. Its first run makes a folder that both can see.
    const bool snap =
        QFileInfo::exists("/snap/bin/chromium") && runProgram("/snap/bin/chromium", {"--version"}).status == 0;
    QTemporaryDir folder((snap ? QDir::homePath() + "/snap/chromium/common" : QDir::tempPath()) + "/ringdown-hosts");
    if (!folder.isValid())
        throw Error(folder.errorString().toStdString());
    folder.setAutoRemove(false);
    return folder.path().toStdString();
}

Sound playInHost(const std::string& format, const std::filesystem::path& file, const HostNote& note) {
    const std::map<std::string, Sound (HostRun::*)() const> hosts{
        {"faust", &HostRun::faust}, {"csound", &HostRun::csound}, {"supercollider", &HostRun::superCollider},
        {"pd", &HostRun::pd},       {"cpp", &HostRun::cpp},       {"webaudio", &HostRun::webAudio}};
    return (HostRun(file, note).*hosts.at(format))();
}

} // namespace ringdown::test
