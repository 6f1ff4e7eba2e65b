#include "import/reader/dress.h"

#include "base/prefix.h"

#include <string.h>

static const char fonts[] =
    "bar bf big bm boldsymbol bigl bigr cycle dec displaystyle emph ensuremath footnotesize hfill "
    "it left mathbf mathit mathrm mathsf mathtt mbox num operatorname overline qquad quad right rm "
    "scriptsize small text textbf textit textrm texttt tt underline";

static const struct {
    const char *from;
    const char *to;
} spellings[] = {
    {"\u2212", "-"},
    {"\u2013", "-"},
    {"\u2014", "-"},
    {"\\textendash", "-"},
    {"\\textemdash", "-"},
    {"\u2010", "-"},
    {"\u2011", "-"},
    {"\uFF0D", "-"},
    {"\uFF0B", "+"},
    {"\uFF0E", "."},
    {"\u00A0", " "},
    {"\u2009", " "},
    {"\u202F", " "},
    {"\u3000", " "},
    {"\u200B", ""},
    {"\u0305", ""},
    {"\u2019", "'"},
    {"\u00D7", "*"},
    {"\u00B7", "*"},
    {"\u22C5", "*"},
    {"\\times", "*"},
    {"\\cdot", "*"},
    {"\u039B", "\\Lambda "},
    {"\u03BB", "\\lambda "},
    {"\u03C3", "\\sigma "},
    {"\u03BC", "\\mu "},
    {"\u03C4", "\\tau "},
    {"\u03A3", "\\sum "},
    {"\u2211", "\\sum "},
    {"\u222B", "\\int "},
    {"\u209A", "_p"},
    {"\\lvert", "|"},
    {"\\rvert", "|"},
    {"\\vert", "|"},
    {"\\|", "|"},
    {"\\_", "_"},
    {"\\,", ""},
    {"\\;", ""},
    {"\\:", ""},
    {"\\!", ""},
    {"\\ ", " "},
    {"\\(", ""},
    {"\\)", ""},
    {"\xA0", " "},
    {"\xD7", "*"},
};

static const char *const superscripts[] = {"\u2070", "\u00B9", "\u00B2", "\u00B3",
                                           "\u2074", "\u2075", "\u2076", "\u2077",
                                           "\u2078", "\u2079", "\u207A", "\u207B"};

bool cz_is_listed(const char *text, size_t length, const char *list)
{
    while (*list) {
        size_t word = 0;
        while (list[word] && list[word] != ' ')
            word++;
        if (word == length && *list == *text && memcmp(list, text, length) == 0)
            return true;
        list += word + (list[word] == ' ');
    }
    return false;
}

const char *cz_group_end(const char *text)
{
    if (*text != '(' && *text != '[' && *text != '{')
        return NULL;
    const int closer = *text == '(' ? ')' : *text == '[' ? ']' : '}';
    /* The reach is bounded so that a line of open brackets costs linear time. */
    enum { REACH = 16384 };
    int depth = 0;
    for (const char *at = text; *at && *at != '\n' && at < text + REACH; at++) {
        depth += (*at == *text) - (*at == closer);
        if (depth == 0)
            return at + 1;
    }
    return NULL;
}

static const char *take_spelling(const char **text)
{
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        if (**text == *spellings[i].from && cz_take_prefix(text, spellings[i].from))
            return spellings[i].to;
    return NULL;
}

static char take_superscript(const char **text)
{
    for (size_t i = 0; i < sizeof superscripts / sizeof *superscripts; i++)
        if (cz_take_prefix(text, superscripts[i]))
            return "0123456789+-"[i];
    return '\0';
}

/* Takes a command that changes only looks, with those of its arguments that are not content. */
static bool take_font(const char **text)
{
    const char *name = *text + 1;
    size_t length = 0;
    while (cz_is_letter(name[length]))
        length++;
    const int arguments =
        cz_is_listed(name, length, "multicolumn multirow")
            ? 2
            : cz_is_listed(name, length, "phantom hphantom hspace color textcolor");
    if (arguments == 0 && !cz_is_listed(name, length, fonts))
        return false;
    *text = name + length;
    for (int i = 0; i < arguments && cz_group_end(*text); i++)
        *text = cz_group_end(*text);
    return true;
}

bool cz_undress(const char *text, char *plain, size_t size)
{
    enum { LONGEST_SPELLING = 10 };
    char *out = plain;
    bool raised = false;
    while (*text) {
        if ((size_t)(out - plain) + LONGEST_SPELLING >= size)
            return false;
        const unsigned char *bytes = (const unsigned char *)text;
        const bool special = *text == '\\' || bytes[0] >= 0x80;
        const char *spelling = special ? take_spelling(&text) : NULL;
        const int superscript = special && !spelling ? take_superscript(&text) : 0;
        if (spelling) {
            out = stpcpy(out, spelling);
        } else if (superscript) {
            out = stpcpy(out, raised ? "" : "^");
            *out++ = (char)superscript;
        } else if (bytes[0] == 0xEF && bytes[1] == 0xBC && bytes[2] >= 0x90 && bytes[2] <= 0x99) {
            *out++ = (char)('0' + bytes[2] - 0x90); /* a full-width digit */
            text += 3;
        } else if (*text == '$' || *text == '~') {
            text++;
        } else if (*text != '\\' || !take_font(&text)) {
            *out++ = *text++;
        }
        raised = superscript != 0;
    }
    *out = '\0';
    return true;
}
