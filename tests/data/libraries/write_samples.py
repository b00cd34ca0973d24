"""Writes the samples in this folder: write_samples.py exodus|cgns|med|gmsh|meshio.

Each is the box [0, 2] x [0, 1] x [0, 1], or its rectangle, with the materials `left` and `right` of x = 1. A boundary's
name tells its plane, as in `x2`. At the last step, the point array `height` is x + 2 y + 3 z, and the cell array
`side` is 1 on the left and 2 on the right. The parts need netCDF4, libcgns, MEDCoupling, Gmsh and meshio.
"""

import ctypes
import ctypes.util
import subprocess
import sys
import tempfile

import numpy as np

# Vertex i + 3 j + 6 k is at (i, j, k). The last is the centre of the right cube.
POINTS = np.array([(i, j, k) for k in (0, 1) for j in (0, 1) for i in (0, 1, 2)] + [(1.5, 0.5, 0.5)], float)
LEFT, RIGHT = [0, 1, 4, 3, 6, 7, 10, 9], [1, 2, 5, 4, 7, 8, 11, 10]
HEX_SIDES = [(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (0, 4, 7, 3), (0, 3, 2, 1), (4, 5, 6, 7)]
WEDGES = [[0, 1, 4, 6, 7, 10], [0, 4, 3, 6, 10, 9]]
X0, X1, X2 = [0, 6, 9, 3], [1, 4, 10, 7], [2, 5, 11, 8]


def faces_of(cube):
    return [[cube[k] for k in side] for side in HEX_SIDES]


PYRAMIDS = [face[::-1] + [12] for face in faces_of(RIGHT) if set(face) != set(X2)]
TETRAHEDRA = [[2, 11, 5, 12], [2, 8, 11, 12]]
# The faces of both cubes. The left one's second is the right one's fourth.
FACES = faces_of(LEFT) + [face for k, face in enumerate(faces_of(RIGHT)) if k != 3]
POLYHEDRA = [[1, 2, 3, 4, 5, 6], [7, 8, 9, -2, 10, 11]]


def height(points):
    return points @ [1, 2, 3][: points.shape[1]]


def from_1(indices):
    return np.array(indices) + 1


def write_exodus():
    import netCDF4

    def write(name, kind, points, blocks, side_sets, arrays=(), title="box"):
        file = netCDF4.Dataset(name, "w", format=kind)
        file.setncatts({"title": title, "version": np.float32(6), "floating_point_word_size": np.int32(8), "file_size": np.int32(1)})
        file.createDimension("time_step", None)

        def put(name, dimensions, values, **attributes):
            values = np.asarray(values)
            if values.dtype.kind == "i" and kind != "NETCDF4":
                values = values.astype("i4")
            for dimension, length in zip(dimensions.split(), values.shape):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, length)
            variable = file.createVariable(name, values.dtype, dimensions.split(), zlib=kind == "NETCDF4" and "conn" in name)
            variable.setncatts(attributes)
            variable[:] = values

        def put_names(name, dimension, names):
            put(name, dimension + " len_name", np.array(names, "S33").view("S1").reshape(-1, 33))

        def put_entities(prefix, dimension, entities):
            put(prefix + "_prop1", dimension, [entity[0] for entity in entities])
            put_names(prefix + "_names", dimension, [entity[1] for entity in entities])

        file.createDimension("num_dim", points.shape[1])
        file.createDimension("num_elem", sum(len(block[3]) for block in blocks))
        for axis, values in zip("xyz", points.T):
            put("coord" + axis, "num_nodes", values)
        put("time_whole", "time_step", [0.0, 1.0])
        put_names("name_nod_var", "num_nod_var", ["height"])
        put("vals_nod_var1", "time_step num_nodes", [0 * height(points), height(points)])
        put_names("name_elem_var", "num_elem_var", ["side"])
        put_entities("eb", "num_el_blk", blocks)
        for b, (_, name, shape, elements) in enumerate(blocks, 1):
            if shape in ("NSIDED", "NFACED"):
                array, entries = ("connect", "num_nod_per_el") if shape == "NSIDED" else ("facconn", "num_fac_per_el")
                put(f"{array}{b}", f"{entries}{b}", from_1(sum(elements, [])), elem_type=shape)
                put(f"ebepecnt{b}", f"num_el_in_blk{b}", [len(element) for element in elements])
            else:
                put(f"connect{b}", f"num_el_in_blk{b} num_nod_per_el{b}", from_1(elements), elem_type=shape)
            side = 1.0 if name == "left" else 2.0
            put(f"vals_elem_var1eb{b}", f"time_step num_el_in_blk{b}", np.outer([0, side], np.ones(len(elements))))
        put_entities("ss", "num_side_sets", side_sets)
        for s, (_, _, elements, sides) in enumerate(side_sets, 1):
            put(f"elem_ss{s}", f"num_side_ss{s}", elements)
            put(f"side_ss{s}", f"num_side_ss{s}", sides)
        for add in arrays:
            add(put, put_entities)
        file.close()

    def node_sets(put, put_entities):
        sets = [(1, "x0", X0), (7, "y1", [3, 4, 5, 9, 10, 11]), (8, "corner", [0]), (9, "all", list(range(13)))]
        put_entities("ns", "num_node_sets", sets)
        for s, entry in enumerate(sets, 1):
            put(f"node_ns{s}", f"num_nod_ns{s}", from_1(entry[2]))

    def face_block(put, put_entities):
        put_entities("fa", "num_fa_blk", [(1, "")])
        put("fbconn1", "num_nod_per_fa1", from_1(sum(FACES, [])), elem_type="NSIDED")
        put("fbepecnt1", "num_fa_in_blk1", [4] * len(FACES))
        put_entities("fs", "num_face_sets", [(5, "z0")])
        put("face_fs1", "num_face_fs1", [5, 10])

    write("solids.exo", "NETCDF3_64BIT_OFFSET", POINTS,
          [(10, "left", "WEDGE", WEDGES), (20, "right", "PYRAMID5", PYRAMIDS), (30, "", "TETRA4", TETRAHEDRA),
           (40, "x1", "SHELL4", [X1]), (50, "rod", "BEAM", [[0, 11]])],
          [(1, "x0", [2], [3]), (2, "x2", [8, 9], [4, 4]), (0, "z0", [1, 2, 6], [4, 4, 5])], [node_sets])
    write("polyhedra.g", "NETCDF4", POINTS[:12],
          [(b, name, "NFACED", [[abs(face) - 1 for face in POLYHEDRA[b]]]) for b, name in enumerate(("left", "right"))],
          [(1, "x0", [1], [4]), (2, "x2", [2], [2])], [face_block])
    middles = np.array([(0.5, 0), (1, 0.5), (0.5, 0.5), (0.5, 1), (0, 0.5)])
    write("plane.e", "NETCDF3_CLASSIC", np.vstack([POINTS[:6, :2], middles]),
          [(1, "left", "TRI6", [[0, 1, 4, 6, 7, 8], [0, 4, 3, 8, 9, 10]]), (2, "right", "NSIDED", [[1, 2, 5, 4]]),
           (3, "y0", "BAR2", [[0, 1], [1, 2]])],
          [(1, "x0", [2], [3]), (2, "x2", [3], [2])])
    # The edge on x = 0 is the third of its triangle in one file, and the first in the other. Both call it side 3.
    for name, triangle in ("triangle_edges.e", [0, 4, 3]), ("triangle_shells.e", [0, 3, 4]):
        write(name, "NETCDF3_64BIT_DATA", POINTS[:6],
              [(1, "left", "TRI3", [[0, 1, 4], triangle]), (2, "right", "SHELL4", [[1, 2, 5, 4]])],
              [(1, "x0", [2], [3]), (2, "x2", [3], [4])])


def write_cgns():
    cgio = ctypes.CDLL(ctypes.util.find_library("cgns"))
    adf, hdf5 = 1, 2

    # A node is its name, its label, its data in Fortran's order, and its children. A link has a file and a path for data.
    def write(name, kind, version, dimension, zones):
        file, root = ctypes.c_int(), ctypes.c_double()
        assert cgio.cgio_open_file(name.encode(), 1, kind, ctypes.byref(file)) == 0
        cgio.cgio_get_root_id(file, ctypes.byref(root))

        def put(parent, name, label, data=None, *children):
            node = ctypes.c_double()
            if label == "link":
                assert cgio.cgio_create_link(file, parent, name.encode(), *(part.encode() for part in data), ctypes.byref(node)) == 0
                return
            values = np.frombuffer(data.encode(), "S1") if isinstance(data, str) else np.asarray([] if data is None else data)
            if values.dtype.kind == "i" and (label != "DataArray_t" or kind == adf):
                values = values.astype("i4")
            values = np.ascontiguousarray(values)
            code = "MT" if data is None else {"S": "C", "i": "I", "f": "R"}[values.dtype.kind] + str(values.itemsize)
            shape = (ctypes.c_int * values.ndim)(*values.shape[::-1])
            assert cgio.cgio_new_node(file, parent, name.encode(), label.encode(), code.encode(), 0 if data is None else values.ndim,
                                      shape, ctypes.c_void_p(values.ctypes.data), ctypes.byref(node)) == 0
            for child in children:
                put(node, *child)

        put(root, "CGNSLibraryVersion", "CGNSLibraryVersion_t", np.float32([version]))
        put(root, "Base", "CGNSBase_t", [dimension, dimension], *zones)
        cgio.cgio_close_file(file)

    def array(name, values):
        return name, "DataArray_t", values

    def at(location):
        return "GridLocation", "GridLocation_t", location

    def family(name):
        return "FamilyName", "FamilyName_t", name

    def indices(values, kind="PointList"):
        return kind, "IndexRange_t" if "Range" in kind else "IndexArray_t", np.reshape(values, (len(values), -1))

    def conditions(*entries):
        return "ZoneBC", "ZoneBC_t", None, *((name, "BC_t", "BCWall", *rest) for name, *rest in entries)

    def section(name, code, first, n, entries, *more):
        return (name, "Elements_t", [code, 0], ("ElementRange", "IndexRange_t", [first, first + n - 1]),
                array("ElementConnectivity", np.ravel(entries)), *more)

    def with_heads(heads, lists):
        return np.concatenate([[head, *entries] for head, entries in zip(heads, lists)])

    def zone(name, points, n_cells, sides, *more, grid=None):
        kind = "Structured" if points.ndim > 2 else "Unstructured"
        n_vertices = points.shape[-2::-1]
        coordinates = [array("Coordinate" + "XYZ"[d], points[..., d]) for d in range(points.shape[-1])]
        flat = points.reshape(-1, points.shape[-1])
        ghosts = [("Rind", "Rind_t", [1] * 2 * len(n_cells))] if kind == "Structured" else []
        values = np.pad(np.reshape(sides, n_cells[::-1]).astype(float), len(ghosts))
        pointers = np.array(["Early".ljust(32), "Cells".ljust(32)], "S32").view("S1").reshape(2, 32)
        return (name, "Zone_t", [n_vertices, n_cells, [0] * len(n_cells)], ("ZoneType", "ZoneType_t", kind),
                grid or ("GridCoordinates", "GridCoordinates_t", None, *coordinates), *more,
                ("Nodes", "FlowSolution_t", None, array("height", height(flat).reshape(points.shape[:-1]))),
                ("Cells", "FlowSolution_t", None, at("CellCenter"), *ghosts, array("side", values)),
                ("Early", "FlowSolution_t", None, at("CellCenter"), *ghosts, array("side", 0 * values)),
                ("History", "ZoneIterativeData_t", None, array("FlowSolutionPointers", pointers)))

    def mixed(**grid):
        return [zone("box", POINTS, [9], [1] * 2 + [2] * 7,
                     section("left", 20, 1, 2, with_heads([14] * 2, from_1(WEDGES))),
                     section("right", 20, 3, 7, with_heads([12] * 5 + [10] * 2, map(from_1, PYRAMIDS + TETRAHEDRA))),
                     section("ends", 20, 10, 3, with_heads([7, 5, 5], map(from_1, [X0, [2, 5, 11], [2, 11, 8]]))),
                     section("x1", 7, 13, 1, from_1(X1)),
                     section("y0", 7, 14, 2, [0] * 8, array("ParentElements", [[1, 3], [0, 0]]),
                             array("ParentElementsPosition", [[1, 1], [0, 0]])),
                     conditions(("x0", indices([10, 10], "ElementRange")),
                                ("patch", family("x2"), at("FaceCenter"), indices([11, 12])),
                                ("y1", indices(from_1([3, 4, 5, 9, 10, 11])))), **grid)]

    write("mixed.cgns", adf, 3.1, 3, mixed())
    write("linked.cgns", adf, 3.1, 3, mixed(grid=("GridCoordinates", "link", ("mixed.cgns", "/Base/box/GridCoordinates"))))

    ends = conditions(("x0", at("FaceCenter"), indices([4])), ("x2", at("FaceCenter"), indices([8, 8], "PointRange")))
    regions = [(name, "ZoneSubRegion_t", [3], at("CellCenter"), indices([12 + k])) for k, name in enumerate(("left", "right"))]
    starts = array("ElementStartOffset", 4 * np.arange(12))
    write("polyhedra.cgns", hdf5, 4.2, 3, [zone(
        "box", POINTS[:12], [2], [1, 2], section("faces", 22, 1, 11, from_1(FACES), starts),
        *(section(name, 23, 12 + k, 1, POLYHEDRA[k], array("ElementStartOffset", [0, 6])) for k, name in enumerate(("left", "right"))), ends)])
    write("polyhedra_with_heads.cgns", adf, 3.2, 3, [zone(
        "box", POINTS[:12], [2], [1, 2], section("faces", 22, 1, 11, with_heads([4] * 11, from_1(FACES))),
        *(section(name, 23, 12 + k, 1, [6] + POLYHEDRA[k]) for k, name in enumerate(("left", "right"))), ends)])
    parents = array("ParentElements", [[12] * 6 + [13] * 5, [0, 13] + [0] * 9])
    write("parents.cgns", adf, 4.2, 3, [zone(
        "box", POINTS[:12], [2], [1, 2], section("faces", 22, 1, 11, from_1(FACES), starts, parents), *regions, ends)])

    # Both zones have a section for the face in which they touch.
    def cube(name, corners, side, end, contact, other):
        joint = ("joint", "GridConnectivity_t", other, at("FaceCenter"), indices([3]), indices([3], "PointListDonor"))
        return zone(name, POINTS[corners], [1], [side], section("cube", 17, 1, 1, range(1, 9)),
                    section(f"x{2 * side - 2}", 7, 2, 1, from_1(HEX_SIDES[end])), section("joint", 7, 3, 1, from_1(HEX_SIDES[contact])),
                    ("ZoneGridConnectivity", "ZoneGridConnectivity_t", None, joint))

    write("zones.cgns", adf, 3.1, 3, [cube("left", LEFT, 1, 3, 1, "right"), cube("right", RIGHT, 2, 1, 3, "left")])

    def block(name, side, dimension):
        axes = [np.linspace(side - 1, side, 3), np.linspace(0, 1, 4), np.linspace(0, 1, 2)][:dimension]
        points = np.stack(np.meshgrid(*axes[::-1], indexing="ij")[::-1], -1)
        n_cells, i = [2, 3, 1][:dimension], 2 * side - 1
        return zone(name, points, n_cells, [side] * 6, conditions(
            (f"x{2 * side - 2}", indices([[i, 4, 2][:dimension], [i, 1, 1][:dimension]], "PointRange")),
            ("patch", family("y1"), at("JFaceCenter"), indices([[1, 4, 1][:dimension], [2, 4, 1][:dimension]], "PointRange"))))

    for name, dimension in ("blocks.cgns", 3), ("plane_blocks.cgns", 2):
        write(name, adf, 3.1, dimension, [block("left", 1, dimension), block("right", 2, dimension)])


def write_med():
    import medcoupling as mc

    def unstructured(points, dimension, cells):
        mesh = mc.MEDCouplingUMesh("box", dimension)
        mesh.setCoords(points)
        mesh.allocateCells()
        for kind, nodes in cells:
            mesh.insertNextCell(kind, nodes)
        return mesh

    def group(name, members):
        array = mc.DataArrayInt(members)
        array.setName(name)
        return array

    def write(name, file, cells, points, sides):
        file.setGroupsAtLevel(0, [group(name, [k for k, s in enumerate(sides) if s == side]) for side, name in ((1, "left"), (2, "right"))])
        file.write(name, 2)
        for field_name, place, values in ("height", mc.ON_NODES, height(points)), ("side", mc.ON_CELLS, np.array(sides, float)):
            for step in 10, 9:
                field = mc.MEDCouplingFieldDouble(place)
                field.setName(field_name)
                field.setMesh(cells)
                field.setTime(step, step, 0)
                field.setArray(mc.DataArrayDouble((values * (step - 9)).tolist()))
                mc.WriteFieldUsingAlreadyWrittenMesh(name, field)

    def write_unstructured(name, points, cells, sides, ends, y1):
        coordinates, dimension = mc.DataArrayDouble(points.tolist()), points.shape[1]
        file = mc.MEDFileUMesh()
        file.setMeshAtLevel(0, unstructured(coordinates, dimension, cells))
        file.setMeshAtLevel(-1, unstructured(coordinates, dimension - 1, ends))
        file.setGroupsAtLevel(-1, [group("x0", [0]), group("x2", [1])])
        file.setGroupsAtLevel(1, [group("y1", y1)])
        write(name, file, file.getMeshAtLevel(0), points, sides)

    polyhedron = sum(([-1] + face for face in faces_of(RIGHT)), [])[1:]
    prisms = [(mc.NORM_PENTA6, [wedge[k] for k in (0, 2, 1, 3, 5, 4)]) for wedge in WEDGES]
    write_unstructured("polyhedra.med", POINTS[:12], prisms + [(mc.NORM_POLYHED, polyhedron)], [1, 1, 2],
                       [(mc.NORM_QUAD4, X0), (mc.NORM_POLYGON, X2)], [3, 4, 5, 9, 10, 11])
    middles = np.array([(1.5, 0), (2, 0.5), (1.5, 1), (1, 0.5)])
    write_unstructured("plane.rmed", np.vstack([POINTS[:6, :2], middles]),
                       [(mc.NORM_POLYGON, [0, 1, 4, 3]), (mc.NORM_QPOLYG, [1, 2, 5, 4, 6, 7, 8, 9])], [1, 2],
                       [(mc.NORM_SEG2, [0, 3]), (mc.NORM_SEG3, [2, 5, 7])], [3, 4, 5, 8])
    grid = mc.MEDCouplingCMesh("box")
    grid.setCoords(*(mc.DataArrayDouble(axis) for axis in ([0.0, 1.0, 2.0], [0.0, 1.0], [0.0, 1.0])))
    file = mc.MEDFileCMesh()
    file.setMesh(grid)
    write("grid.med", file, grid, POINTS[:12], [1, 2])


def write_gmsh():
    with tempfile.NamedTemporaryFile("w", suffix=".geo") as script:
        script.write("""SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 1, 1, 1}; Coherence;
            Physical Volume("left") = {1}; Physical Volume("right") = {2}; Mesh.MeshSizeMin = 2;
            Physical Surface("x0") = Surface In BoundingBox {-1, -1, -1, 0.1, 2, 2};
            Physical Surface("x2") = Surface In BoundingBox {1.9, -1, -1, 3, 2, 2};\n""")
        script.flush()
        subprocess.run(["gmsh", "-3", "-order", "2", script.name, "-o", "gmsh.med"], check=True)


def write_meshio():
    import meshio

    tetrahedra = [[cube[k] for k in (0, a, b, 6)] for cube in (LEFT, RIGHT) for a, b in ((1, 2), (2, 3), (3, 7), (7, 4), (4, 5), (5, 1))]
    for name in "meshio.e", "meshio.cgns":
        meshio.Mesh(POINTS[:12], [("tetra", tetrahedra)], {"height": height(POINTS[:12])}, point_sets={"x0": np.array(X0)}).write(name)


globals()["write_" + sys.argv[1]]()
