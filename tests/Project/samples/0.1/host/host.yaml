energy_price: 0.12
retention: {journal: 100 years}
