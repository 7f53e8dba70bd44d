' Excel's side of a button on Windows: the answers to what clt_xl/hosts/excel/windows.py asks.
' Python never calls Excel, so it needs no window of it, and one question covers any number of ranges.
Option Explicit

Private Const MOST_SURVEYED_CELLS As Long = 200
Private Const LONGEST_STATUS As Long = 250

Private separatorsWere As Variant

' question is a list from 0: what is wanted, then its subject. The answer is True and a value, or False and why not.
Public Function AnswerTo(ByRef question As Variant) As Variant
    On Error GoTo Failed
    AnswerTo = Array(True, Outcome(question))
    Exit Function
Failed:
    AnswerTo = Array(False, Err.Description)
End Function

' Put back the decimal separator that the self-test has changed.
Public Sub Finish()
    If IsEmpty(separatorsWere) Then Exit Sub
    On Error Resume Next
    SetSeparators separatorsWere
    separatorsWere = Empty
    On Error GoTo 0
End Sub

Private Function Outcome(ByRef question As Variant) As Variant
    Dim subject As String
    subject = question(1)
    Select Case question(0)
        Case "progress"
            Application.StatusBar = Left$(subject, LONGEST_STATUS)
        Case "survey"
            Outcome = Survey(Application.Workbooks(subject))
        Case "values", "formulas"
            Outcome = Contents(Application.Workbooks(subject), question)
        Case "change"
            Outcome = Changed(Application.Workbooks(subject), question)
        Case "selected"
            If TypeName(Selection) <> "Range" Then Err.Raise 1000, , "Select a cell first."
            Outcome = PlaceOf(ActiveCell)
        Case "input"
            Outcome = InputBox(subject, "Insert a CLT function")
        Case "open"
            Outcome = TheButtons.OpenCopy(subject)
        Case "bind"
            Outcome = TheLinks.Repair(Application.Workbooks(subject))
        Case "time"
            Outcome = SecondsToCalculate(Application.Workbooks(subject).Worksheets(CStr(question(2))))
        Case "comma"
            separatorsWere = Array(Application.DecimalSeparator, Application.ThousandsSeparator, Application.UseSystemSeparators)
            SetSeparators Array(",", ".", False)
        Case "finish"
            Finish
        Case "facts"
            Outcome = Facts()
        Case Else
            Err.Raise 1000, , "The add-in is of another release than clt_xl. Close Excel and run: clt-xl install"
    End Select
End Function

' A record for each defined name, each table, and each sheet on which a filter hides rows.
Private Function Survey(ByVal book As Workbook) As Variant
    Dim found As Collection
    Dim definedName As Object
    Dim onSheet As Worksheet
    Dim listTable As Object
    Dim isFiltered As Boolean
    Set found = New Collection
    For Each definedName In book.Names
        AddName found, book, definedName
    Next definedName
    For Each onSheet In book.Worksheets
        isFiltered = onSheet.FilterMode
        For Each listTable In onSheet.ListObjects
            found.Add Array("table", listTable.Name, PlaceOf(listTable.Range), listTable.ShowHeaders, listTable.ShowTotals)
            If Not listTable.AutoFilter Is Nothing Then isFiltered = isFiltered Or listTable.AutoFilter.FilterMode
        Next listTable
        If isFiltered Then found.Add Array("filtered", onSheet.Name)
    Next onSheet
    Survey = Listed(found)
End Function

' The values of a small range go along, which spares a question for each input.
Private Sub AddName(ByVal found As Collection, ByVal book As Workbook, ByVal definedName As Object)
    Dim target As Range
    Dim spelling As String
    On Error GoTo Lost
    spelling = definedName.Name
    Set target = definedName.RefersToRange
    If target.Areas.Count > 1 Or target.Worksheet.Parent.Name <> book.Name Then GoTo Lost
    If CDbl(target.Rows.Count) * target.Columns.Count > MOST_SURVEYED_CELLS Then
        found.Add Array("name", spelling, PlaceOf(target))
    Else
        found.Add Array("name", spelling, PlaceOf(target), target.Value2)
    End If
    Exit Sub
Lost:
    found.Add Array("name", spelling)
End Sub

Private Function PlaceOf(ByVal target As Range) As Variant
    PlaceOf = Array(target.Worksheet.Name, target.Row, target.Column, target.Rows.Count, target.Columns.Count)
End Function

' The range whose sheet, top, left, height and width stand in a question from this place on.
Private Function RangeAt(ByVal book As Workbook, ByRef question As Variant, ByVal n As Long) As Range
    Set RangeAt = book.Worksheets(CStr(question(n))).Cells(question(n + 1), question(n + 2)).Resize(question(n + 3), question(n + 4))
End Function

Private Function Contents(ByVal book As Workbook, ByRef question As Variant) As Variant
    Dim found As Collection
    Dim n As Long
    Set found = New Collection
    For n = 2 To UBound(question) Step 5
        If question(0) = "values" Then
            found.Add RangeAt(book, question, n).Value2
        Else
            found.Add FormulasOf(RangeAt(book, question, n))
        End If
    Next n
    Contents = Listed(found)
End Function

' Empty if Excel refuses, as it does where a cell holds a text longer than any formula.
Private Function FormulasOf(ByVal target As Range) As Variant
    On Error GoTo Refused
    FormulasOf = target.Formula
Refused:
End Function

' Take the steps of a write in order. Returns how many were taken, and why the next was not.
Private Function Changed(ByVal book As Workbook, ByRef question As Variant) As Variant
    Dim calculationWas As Long
    Dim taken As Long
    Dim refusal As String
    Dim n As Long
    calculationWas = Application.Calculation
    Application.Calculation = xlCalculationManual
    Application.ScreenUpdating = False
    On Error Resume Next
    For n = 2 To UBound(question) Step 7
        Err.Clear
        Change question(n), RangeAt(book, question, n + 1), question(n + 6)
        If Err.Number <> 0 Then
            refusal = Err.Description
            Exit For
        End If
        taken = taken + 1
    Next n
    Application.Calculation = calculationWas
    Application.ScreenUpdating = True
    On Error GoTo 0
    Changed = Array(taken, refusal)
End Function

Private Sub Change(ByVal action As String, ByVal target As Range, ByVal content As Variant)
    Select Case action
        Case "enter"
            target.Value2 = content
        Case "resize"
            target.Worksheet.ListObjects(CStr(content)).Resize target
        Case "add row"
            target.Worksheet.ListObjects(CStr(content)).ListRows.Add
        Case "clear"
            target.ClearContents
        Case "clear formats"
            target.ClearFormats
        Case "fill"
            target.Resize(1).AutoFill target, xlFillCopy
        Case "fill formats"
            target.Resize(1).AutoFill target, xlFillFormats
        Case "plain"
            ' MergeCells is Null where only some are merged.
            If IsNull(target.MergeCells) Then Err.Raise 1004
            If target.MergeCells Or target.Worksheet.ProtectContents Then Err.Raise 1004
            target.NumberFormat = "General"
        Case "head"
            target.Font.Bold = True
        Case "input"
            ' As INPUT in clt_xl/workbooks/look.py.
            target.Font.Color = RGB(0, 0, 192)
            target.Interior.Color = RGB(255, 249, 219)
        Case "widen"
            If target.ColumnWidth < content Then target.ColumnWidth = content
        Case Else
            Err.Raise 5
    End Select
End Sub

Private Function Listed(ByVal found As Collection) As Variant
    Dim entries() As Variant
    Dim entry As Variant
    Dim n As Long
    If found.Count = 0 Then Exit Function
    ReDim entries(0 To found.Count - 1)
    For Each entry In found
        entries(n) = entry
        n = n + 1
    Next entry
    Listed = entries
End Function

Private Function SecondsToCalculate(ByVal onSheet As Worksheet) As Double
    Dim started As Double
    TheCalls.Forget
    started = Timer
    ' This marks every formula of the sheet as due.
    onSheet.EnableCalculation = False
    onSheet.EnableCalculation = True
    onSheet.Calculate
    SecondsToCalculate = Timer - started
End Function

Private Sub SetSeparators(ByVal wanted As Variant)
    Application.DecimalSeparator = wanted(0)
    Application.ThousandsSeparator = wanted(1)
    Application.UseSystemSeparators = wanted(2)
End Sub

Private Function Facts() As Variant
    Dim bits As Long
#If Win64 Then
    bits = 64
#Else
    bits = 32
#End If
    Facts = Array(Application.Version, Application.Build, bits, Application.OperatingSystem, _
        Application.International(xlCountrySetting), Application.International(xlDecimalSeparator), _
        Application.International(xlListSeparator))
End Function
