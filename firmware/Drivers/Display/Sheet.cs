using System;
using PumpController.Protocol;

namespace PumpController.Drivers.Display;

/// <summary>
/// Takes a title and any number of lines, and keeps the title and the three lines of one page. It allocates nothing.
/// </summary>
internal sealed class Sheet
{
    private const int Columns = DisplayChoice.Columns;
    private const int BodyRows = DisplayChoice.Rows - 1;
    private const int Hidden = -1;
    private const int TitleLine = -1;

    public readonly byte[] Cells = new byte[DisplayChoice.Rows * Columns];

    private readonly WordBook _book;
    private readonly byte[] _blank = new byte[DisplayChoice.Rows * Columns];
    private int _language;
    private int _page;
    private int _line;
    private int _rowAt;
    private int _column;

    public Sheet(WordBook book)
    {
        _book = book;
        for (int i = 0; i < _blank.Length; i++)
        {
            Cells[i] = _blank[i] = (byte)' ';
        }
    }

    /// <summary>What follows, up to the first end of a line, is the title.</summary>
    public void Begin(int language, int page)
    {
        Array.Copy(_blank, Cells, Cells.Length);
        _language = language;
        _page = page;
        _line = TitleLine;
        _rowAt = _column = 0;
    }

    /// <summary>Numbers the page in the title. Returns how many pages there are.</summary>
    public int End()
    {
        int pages = _line <= BodyRows ? 1 : (_line + BodyRows - 1) / BodyRows;
        if (pages > 1)
        {
            _rowAt = 0;
            _column = Columns - Digits(_page + 1) - Digits(pages) - 2;
            Put(' ');
            Number(_page + 1, 0);
            Put('/');
            Number(pages, 0);
        }

        return pages;
    }

    public void EndLine()
    {
        int row = ++_line - _page * BodyRows;
        _rowAt = row is >= 0 and < BodyRows ? (row + 1) * Columns : Hidden;
        _column = 0;
    }

    /// <summary>Goes on at the top of a page.</summary>
    public void EndPage()
    {
        while (_line % BodyRows != 0)
        {
            EndLine();
        }
    }

    /// <summary>All the lines of an entry.</summary>
    public void Paragraph(int entry)
    {
        int end = _book.Start(_language, entry + 1);
        for (int at = _book.Start(_language, entry); at < end; at += Columns)
        {
            if (_rowAt != Hidden)
            {
                Array.Copy(_book.Content, at, Cells, _rowAt, Columns);
            }

            EndLine();
        }
    }

    /// <summary>A reason's words, or its number if the board has none.</summary>
    public void Paragraph(Reason reason)
    {
        int line = _line;
        Paragraph(WordBook.Reasons + (int)reason);
        if (_line == line)
        {
            Put('#');
            Number((int)reason, 0);
            EndLine();
        }
    }

    /// <summary>The first line of an entry, and a space.</summary>
    public void Word(int entry)
    {
        int at = _book.Start(_language, entry);
        int length = _rowAt == Hidden || at == _book.Start(_language, entry + 1) ? 0 : Columns - _column;
        while (length > 0 && _book.Content[at + length - 1] == ' ')
        {
            length--;
        }

        if (length > 0)
        {
            Array.Copy(_book.Content, at, Cells, _rowAt + _column, length);
            _column += length;
            Put(' ');
        }
    }

    public void Word(Label label) => Word(WordBook.Labels + (int)label);

    public void Line(Label label) => Paragraph(WordBook.Labels + (int)label);

    public void Put(int character)
    {
        if (_rowAt != Hidden && _column < Columns)
        {
            Cells[_rowAt + _column++] = (byte)character;
        }
    }

    public void Text(string ascii)
    {
        for (int i = 0; _rowAt != Hidden && i < ascii.Length; i++)
        {
            Put(ascii[i]);
        }
    }

    /// <summary>A number of tenths, hundredths and so on, with the language's decimal mark.</summary>
    public void Number(long value, int decimals)
    {
        if (_rowAt == Hidden)
        {
            return;
        }

        if (value < 0)
        {
            Put('-');
            value = -value;
        }

        int digits = Digits(value) > decimals ? Digits(value) : decimals + 1;
        long power = 1;
        for (int i = 1; i < digits; i++)
        {
            power *= 10;
        }

        for (; digits > 0; digits--, power /= 10)
        {
            if (digits == decimals)
            {
                Put(_language == 0 ? '.' : ',');
            }

            Put('0' + (int)(value / power % 10));
        }
    }

    /// <summary>In seconds up to two minutes, then in minutes up to two hours, then in hours.</summary>
    public void Time(long milliseconds)
    {
        long seconds = (milliseconds + 999) / 1000;
        Number(seconds < 120 ? seconds : seconds < 7200 ? (seconds + 30) / 60 : (seconds + 1800) / 3600, 0);
        Text(seconds < 120 ? " s" : seconds < 7200 ? " min" : " h");
    }

    private static int Digits(long value)
    {
        int digits = 1;
        for (; value >= 10; value /= 10)
        {
            digits++;
        }

        return digits;
    }
}
