"""A small file of each shape, to download and fill in."""

TEMPLATES = {
    "Failure times": "hours\n120\n190\n240\n330\n510\n",
    "Times with a status": "hours,status\n120,failed\n190,failed\n240,running\n330,failed\n",
    "Times with counts": "hours,status,count\n120,failed,1\n190,failed,2\n500,running,17\n",
    "Failures and survivors": "failures,survivors\n120,240\n190,500\n330,\n",
    "Inspection intervals": "lower,upper,count\n,100,2\n100,200,5\n200,300,4\n300,,9\n",
    "Service dates": (
        "unit,installed,removed,status\n"
        "P1,2021-02-01,2022-06-20,failed\n"
        "P2,2021-05-10,2023-02-14,failed\n"
        "P3,2021-09-01,2024-01-31,running\n"
    ),
    "Fuzzy trapezoids": "a,b,c,d,count\n80,100,120,150,2\n150,200,200,260,3\n300,400,inf,inf,1\n",
    "Fuzzy triangles": "a,b,c\n80,100,130\n150,200,260\n250,300,400\n",
    "Groups": "hours,status,lot\n120,failed,A\n190,running,A\n240,failed,B\n330,failed,B\n",
}
