' What Excel calls by name, besides the worksheet functions.
'
' A cell of any workbook can call every procedure of a standard module, Private or not, but none of a class.
' So all work stands in classes, and nothing here acts for a cell.
Option Explicit
Option Private Module

Public TheButtons As New CltButtons
Public TheCalls As New CltCalls
Public TheLabels As New CltLabels
Public TheLinks As New CltLinks
Public TheServer As New CltServer
Public TheSystem As New CltSystem

Public Sub CltPress(control As IRibbonControl)
    If TypeName(Application.Caller) <> "Range" Then TheButtons.Press control.Tag
End Sub

' Called by the timer that TheLinks sets.
Public Sub CltBindOpened()
    If TypeName(Application.Caller) <> "Range" Then TheLinks.BindOpened
End Sub

#If Mac Then
' Called by the Python that a button has started, with the ticket that only it was given.
Public Function CltCallBack(ByVal ticket As String, ByVal wanted As String, ByVal given As String) As String
    If TypeName(Application.Caller) <> "Range" Then CltCallBack = TheButtons.CallBack(ticket, wanted, given)
End Function

' Called by xlwings as that Python ends.
Public Sub CleanUp()
    If TypeName(Application.Caller) <> "Range" Then TheSystem.PythonEnded
End Sub
#End If
