format: mwrg-subset-sum/1
numbers: [3, 5, 5]
total: 8
