#include "core/bank/channels.h"
#include "core/base/error.h"
#include "core/export/source_text.h"

#include <array>

namespace ringdown {
namespace {

/// A canvas in Pd's file format, where connections go by the order in which boxes were made.
class PdCanvas {
public:
    struct Port {
        int box;
        int number = 0;
    };

    int object(int x, int y, const std::string& text) { return add("obj", x, y, text); }
    int message(int x, int y, const std::string& text) { return add("msg", x, y, text); }
    void comment(int x, int y, const std::string& text) { add("text", x, y, text); }

    int subpatch(int x, int y, const std::string& name, const PdCanvas& inside) {
        boxes_ += "#N canvas 80 80 1000 700 " + name + " 0;\n" + inside.boxes_ + inside.wires_;
        return add("restore", x, y, "pd " + name);
    }

    void connect(Port from, Port to) {
        wires_ += "#X connect " + std::to_string(from.box) + " " + std::to_string(from.number) + " " +
                  std::to_string(to.box) + " " + std::to_string(to.number) + ";\n";
    }

    /// From the first outlet of each to the first inlet of the next.
    void chain(const std::vector<int>& boxes) {
        for (std::size_t i = 1; i < boxes.size(); ++i)
            connect({boxes[i - 1]}, {boxes[i]});
    }

    /// Each of the first outlets to the inlet of the same number.
    void connectAcross(int from, int to, int count) {
        for (int i = 0; i < count; ++i)
            connect({from, i}, {to, i});
    }

    std::string file() const { return "#N canvas 50 50 1000 700 12;\n" + boxes_ + wires_; }

private:
    int add(const std::string& kind, int x, int y, const std::string& text) {
        boxes_ += "#X " + kind + " " + std::to_string(x) + " " + std::to_string(y) + " ";
        for (const char letter : text)
            boxes_ += letter == '$' ? "\\$" : letter == ',' ? " \\, " : letter == ';' ? " \\; " : std::string{letter};
        boxes_ += ";\n";
        return count_++;
    }

    std::string boxes_;
    std::string wires_;
    int count_ = 0;
};

/// Pd keeps only six digits when it saves a patch, so each pole is worked out here from a frequency and a damping.
/// It has a least loss, below which rounding could make it grow.
PdCanvas pdModes(const ExportJob& job, const Fields& bank) {
    PdCanvas canvas;
    const int force = canvas.object(20, 10, "inlet~");
    const int tone = canvas.object(120, 10, "inlet");
    const int clear = canvas.object(220, 10, "inlet");
    const std::array outlets{canvas.object(400, 10, "outlet~"), canvas.object(500, 10, "outlet~")};
    int y = 60;
    for (const Mode& mode : soundingModes(job)) {
        Fields fields = fieldsOf(mode);
        fields["ROOT_HZ"] = bank.at("ROOT_HZ");
        const int pole =
            canvas.object(120, y,
                          filledIn("expr (@HZ@*$f1<3.14159)*pow(max(@HZ@,20)/@ROOT_HZ@,$f4)/sqrt(1+pow(@HZ@*$f5,2));"
                                   "exp(0-max(@DAMPING@*$f2+$f3,0.0000001))*cos(@HZ@*$f1);"
                                   "exp(0-max(@DAMPING@*$f2+$f3,0.0000001))*sin(@HZ@*$f1)",
                                   fields));
        const int weight = canvas.object(20, y + 70, "*~ 0");
        const int filter = canvas.object(20, y + 100, "cpole~");
        canvas.chain({tone, pole});
        canvas.chain({force, weight, filter});
        canvas.chain({clear, filter});
        canvas.connect({pole, 0}, {weight, 1});
        canvas.connect({pole, 1}, {filter, 2});
        canvas.connect({pole, 2}, {filter, 3});
        for (int channel = 0; channel < 2; ++channel) {
            const Complex gain = mode.gain() * gainInChannel(mode, channel, 2);
            for (int part = 0; part < 2; ++part) {
                const int scale = canvas.object(20 + 300 * channel + 150 * part, y + 130,
                                                "*~ " + decimal(part == 0 ? gain.real() : -gain.imag(), 7));
                canvas.connect({filter, part}, {scale});
                canvas.chain({scale, outlets[channel]});
            }
        }
        y += 170;
    }
    return canvas;
}

/// Turns the controls into the list that every mode takes. Its inlets are: again, semitones from the root,
/// velocity, whether the key is up, pitch, decay and brightness.
PdCanvas pdTone(const Fields& bank) {
    PdCanvas canvas;
    std::array<int, 7> inlets{};
    for (int i = 0; i < std::ssize(inlets); ++i)
        inlets[i] = canvas.object(20 + 130 * i, 20, "inlet");
    const int rate = canvas.object(20, 170, "samplerate~");
    const int go = canvas.object(20, 140, "t b");
    const int tone = canvas.object(
        20, 220,
        filledIn("expr 6.283185307*pow(2,($f2+$f5)/12)/$f1;1/(max($f6,0.001)*$f1);$f4*@RELEASE@/$f1;$f7/6.0206;"
                 "@TONE@*(1-$f3)*pow(2,($f2+$f5)/12)/max(@ROOT_HZ@*pow(2,($f2+$f5)/12),200)",
                 bank));
    const int list = canvas.object(20, 360, "pack f f f f f");
    canvas.chain({inlets[0], go, rate, tone});
    canvas.connectAcross(tone, list, 5);
    canvas.chain({list, canvas.object(20, 390, "outlet")});
    for (int i = 1; i < std::ssize(inlets); ++i) {
        const int store = canvas.object(20 + 130 * i, 100, "t b f");
        canvas.chain({inlets[i], store, go});
        canvas.connect({store, 1}, {tone, i});
    }
    canvas.chain({canvas.object(20, 60, "r pd-dsp-started"), go});
    return canvas;
}

std::string pdAbstraction(const ExportJob& job, const Fields& bank) {
    PdCanvas canvas;
    canvas.comment(20, 10, filledIn("Ringdown: @TITLE@ (@COUNT@ modes). Its help patch says how to play it.", bank));
    const int tone = canvas.subpatch(150, 480, "tone", pdTone(bank));
    const int modes = canvas.subpatch(20, 560, "modes", pdModes(job, bank));
    canvas.connect({tone}, {modes, 1});
    canvas.connect({modes, 0}, {canvas.object(20, 610, "outlet~")});
    canvas.connect({modes, 1}, {canvas.object(120, 610, "outlet~")});

    const int controls = canvas.object(20, 80, "route pitch decay brightness");
    const int kinds = canvas.object(20, 110, "route bang float list");
    canvas.chain({canvas.object(20, 50, "inlet"), controls});
    for (int i = 0; i < 3; ++i)
        canvas.connect({controls, i}, {tone, 4 + i});
    canvas.connect({controls, 3}, {kinds});

    // Whatever came in is now a note and a velocity. A velocity of 0 lets the key go.
    const int struck = canvas.object(20, 210, filledIn("expr if($f1<0,0,$f1-@ROOT_NOTE@);min($f2/127,1);$f2<=0", bank));
    canvas.chain({kinds, canvas.message(20, 150, "-1 127"), struck});
    const int loud = canvas.message(110, 150, "$1 127");
    canvas.connect({kinds, 1}, {loud});
    canvas.chain({loud, struck});
    canvas.connect({kinds, 2}, {struck});
    canvas.connect({struck, 2}, {tone, 3});
    const int both = canvas.object(20, 280, "pack f f");
    const int down = canvas.object(20, 310, "spigot");
    const int isDown = canvas.object(130, 280, "== 0");
    const int order = canvas.object(20, 340, "t b l");
    const int apart = canvas.object(150, 370, "unpack f f");
    canvas.connectAcross(struck, both, 2);
    canvas.connect({struck, 2}, {isDown});
    canvas.connect({isDown}, {down, 1});
    const int tap = canvas.object(20, 400, "tabplay~ $0-tap");
    const int force = canvas.object(20, 480, "*~ 0");
    canvas.chain({both, down, order, tap, force, modes});
    canvas.connect({order, 1}, {apart});
    canvas.connect({apart, 0}, {tone, 1});
    canvas.connect({apart, 1}, {tone, 2});
    const int squared = canvas.object(50, 440, "pow 2");
    canvas.connect({apart, 1}, {squared});
    canvas.connect({squared}, {force, 1});
    // For another note it starts from rest.
    const int clear = canvas.message(330, 440, "clear");
    canvas.chain({apart, canvas.object(330, 400, "change"), clear});
    canvas.connect({clear}, {modes, 2});

    canvas.chain({canvas.object(760, 50, "inlet~"), canvas.object(760, 520, filledIn("*~ @DRIVE@", bank)), modes});

    canvas.object(560, 170, "table $0-tap 1");
    const int one = canvas.message(560, 110, "1");
    canvas.chain({canvas.object(560, 80, "loadbang"), one, canvas.object(560, 140, "tabwrite $0-tap")});
    canvas.connect({one}, {tone, 2});
    canvas.connect({one}, {tone, 5});
    return canvas.file();
}

/// As an object box names it. The folder in front keeps it from being taken for a number or a built-in object.
std::string pdObjectName(const ExportJob& job) {
    std::string name = "./";
    for (const char letter : job.fileName.stem().string()) {
        if (static_cast<unsigned char>(letter) < ' ' || std::string_view("$,;\\{}").find(letter) != std::string::npos)
            throw Error(job.fileName, "Pd cannot load an abstraction with any of $ , ; \\ { } in the name of its file");
        name += letter == ' ' ? "\\ " : std::string{letter};
    }
    return name;
}

std::string pdHelp(const ExportJob& job, const Fields& bank) {
    PdCanvas canvas;
    const std::string name = pdObjectName(job);
    canvas.comment(20, 10, filledIn("Ringdown: @TITLE@ (@COUNT@ modes). Turn DSP on, and click a message.", bank));
    canvas.chain({canvas.object(620, 10, "tgl"), canvas.message(620, 40, "; pd dsp $1")});
    const int single = canvas.object(20, 330, name);
    int y = 70;
    for (const auto& [text, meaning] : {std::pair{"bang", "strikes it as it was recorded"},
                                        {"60 100", "a MIDI note and a velocity"},
                                        {"pitch -5", "in semitones"},
                                        {"decay 2", "multiplies the decay times"},
                                        {"brightness -3", "in dB per octave"},
                                        {"pitch 0, decay 1, brightness 0", "as it was"}}) {
        canvas.chain({canvas.message(20 + (y - 70) / 4, y, text), single});
        canvas.comment(320, y, meaning);
        y += 36;
    }
    canvas.comment(320, 320, "A signal at the right inlet drives the modes.");

    canvas.comment(400, 400, "Eight voices, from a MIDI keyboard:");
    const int keys = canvas.object(400, 430, "notein");
    const int voices = canvas.object(400, 460, "poly 8 1");
    const int list = canvas.object(400, 490, "pack f f f");
    const int clones = canvas.object(400, 520, "clone -s 1 " + name + " 8");
    canvas.connectAcross(keys, voices, 2);
    canvas.connectAcross(voices, list, 3);
    canvas.chain({list, clones});
    const int speakers = canvas.object(20, 590, "dac~");
    canvas.connectAcross(single, speakers, 2);
    canvas.connectAcross(clones, speakers, 2);
    return canvas.file();
}

} // namespace

ExportFiles pdFiles(const ExportJob& job) {
    const Fields bank = fieldsOf(job);
    return {{job.fileName, pdAbstraction(job, bank)}, {job.fileName.stem().concat("-help.pd"), pdHelp(job, bank)}};
}

} // namespace ringdown
