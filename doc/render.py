"""Draws a VTU or PVTU file of dealvem with VTK: render.py FILE ARRAY PICTURE.png [cut]

With "cut", a corner of a solid is clipped off. It needs python3-vtk9 and a display; xvfb-run provides one.
"""

import importlib
import sys


def render(path: str, array: str, picture: str, mode: str = "") -> None:
    vtk = importlib.import_module("vtk")
    reader = vtk.vtkXMLGenericDataObjectReader()
    reader.SetFileName(path)
    surface = vtk.vtkGeometryFilter()
    reader.Update()
    grid = reader.GetOutput()
    is_solid = grid.GetBounds()[5] > grid.GetBounds()[4]
    if mode == "cut":
        plane = vtk.vtkPlane()
        plane.SetOrigin(grid.GetCenter())
        plane.SetNormal(-1, -0.4, -0.7)
        plane.Push(-0.2 * grid.GetLength())
        clip = vtk.vtkTableBasedClipDataSet()
        clip.SetInputData(grid)
        clip.SetClipFunction(plane)
        clip.Update()
        grid = clip.GetOutput()
    surface.SetInputData(grid)
    surface.MergingOff()
    surface.Update()
    data = surface.GetOutput()
    # VTK draws nothing of a very small body.
    scaling = vtk.vtkTransform()
    scaling.Scale([1 / data.GetLength()] * 3)
    points = vtk.vtkPoints()
    scaling.TransformPoints(data.GetPoints(), points)
    data.SetPoints(points)
    values = data.GetPointData().GetArray(array)
    low, high = values.GetRange(-1 if values.GetNumberOfComponents() > 1 else 0)

    colors = vtk.vtkColorTransferFunction()
    colors.SetVectorModeToMagnitude() if values.GetNumberOfComponents() > 1 else colors.SetVectorModeToComponent()
    for share, color in [(0, (0.2, 0.35, 0.75)), (0.5, (0.96, 0.96, 0.93)), (1, (0.8, 0.2, 0.15))]:
        colors.AddRGBPoint(low + share * (high - low), *color)

    view = (1, 0.7, 0.6) if is_solid else (0, 0, 1)
    renderer = vtk.vtkRenderer()
    renderer.SetBackground(1, 1, 1)
    for outlines in (False, True):
        part = vtk.vtkPolyData()
        part.SetPoints(data.GetPoints())
        part.GetPointData().SetScalars(values)
        part.SetLines(data.GetLines()) if outlines else part.SetPolys(data.GetPolys())
        mapper = vtk.vtkPolyDataMapper()
        mapper.SetInputData(part)
        mapper.SetLookupTable(colors)
        mapper.InterpolateScalarsBeforeMappingOn()
        mapper.SetScalarVisibility(not outlines)
        actor = vtk.vtkActor()
        actor.SetMapper(mapper)
        actor.GetProperty().SetLighting(is_solid and not outlines)
        actor.GetProperty().SetAmbient(0.25 * is_solid)
        actor.GetProperty().SetColor(0.15, 0.15, 0.2)
        actor.SetPosition([1e-3 * data.GetLength() * outlines * part for part in view])
        renderer.AddActor(actor)
    renderer.GetActiveCamera().ParallelProjectionOn()
    renderer.GetActiveCamera().SetPosition(view)
    renderer.GetActiveCamera().SetViewUp((0, 0, 1) if is_solid else (0, 1, 0))
    renderer.ResetCamera()
    width, height = (data.GetBounds()[2 * d + 1] - data.GetBounds()[2 * d] for d in (0, 1))
    if not is_solid:
        renderer.GetActiveCamera().SetParallelScale(0.512 * height)
    aspect = 1 if is_solid else width / height
    rows = round(min(480, 960 / aspect))

    window = vtk.vtkRenderWindow()
    window.AddRenderer(renderer)
    window.SetSize(round(rows * aspect), rows)
    window.Render()
    grabber = vtk.vtkWindowToImageFilter()
    grabber.SetInput(window)
    writer = vtk.vtkPNGWriter()
    writer.SetInputConnection(grabber.GetOutputPort())
    writer.SetFileName(picture)
    writer.Write()


if __name__ == "__main__":
    render(*sys.argv[1:])
